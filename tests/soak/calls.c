/*
 * Makes API calls through the registry, as a transport does, and checks that each gets one answer.
 */
#include "soak.h"

#include "api/schema.h"

/* Every client's calls may be queued behind the others', and each may wait out a timeout. */
#define ANSWER_TIMEOUT (300 * TDAD_SEC)
#define STEP (20 * TDAD_MSEC)

typedef struct {
    GVariant *results;
    GError *error;
} Answer;

typedef struct {
    Soak *soak;
    SoakClient *client;
    const char *member;
    const GDBusMethodInfo *method;
    SoakAnswerFunc answered;
    unsigned tag;
    Answer *answer; /* optional */
} SoakCall;

void soak_digest(Soak *soak, const char *name, GVariant *values)
{
    uint32_t *digest = &soak->totals->digest;

    *digest = *digest * 31 + g_str_hash(name) + (uint32_t)soak_now(soak);
    if (soak->verbose) {
        g_autofree char *text = values ? g_variant_print(values, FALSE) : NULL;

        soak_trace(soak, "  %s %.200s", name, text ? text : "");
    }
}

static void check_answer(const SoakCall *call, GVariant *results, const GError *error)
{
    g_autoptr(GVariantType) type = tdad_schema_tuple_type(call->method->out_args);

    if (error ? !*error->message : !g_variant_is_of_type(results, type))
        soak_fail(call->soak, "answers", "%s has an empty error or results of the wrong type",
                  call->member);
}

/* After a second answer the call is already freed. If this check misses that, ASan reports it. */
static void on_reply(gpointer data, GVariant *results, const GError *error)
{
    g_autofree SoakCall *call = data;
    Soak *soak = call->soak;

    if (!g_hash_table_remove(soak->open_calls, call))
        soak_fail(soak, "answers", "a call was answered twice");
    check_answer(call, results, error);
    call->client->waiting--;
    soak->totals->refusals += error != NULL;
    soak_digest(soak, call->member, results);
    if (error)
        soak_trace(soak, "    %s: %s", tdad_error_code_name(error->code), error->message);
    if (call->answered)
        call->answered(soak, call->tag, error);
    if (call->answer)
        *call->answer =
            (Answer){results ? g_variant_ref(results) : NULL, error ? g_error_copy(error) : NULL};
}

static void dispatch(SoakCall wanted, const char *arguments)
{
    Soak *soak = wanted.soak;
    SoakCall *call = g_memdup2(&wanted, sizeof wanted);
    g_auto(GStrv) names = g_strsplit(call->member, ".", 2);
    GDBusInterfaceInfo *interface = tdad_schema_find(names[0]);
    const GDBusMethodInfo *method = g_dbus_interface_info_lookup_method(interface, names[1]);
    g_autoptr(GVariantType) type = tdad_schema_tuple_type(method->in_args);
    g_autofree char *text =
        g_strconcat("(", arguments, g_variant_type_n_items(type) == 1 ? ",)" : ")", NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) values = g_variant_parse(type, text, NULL, NULL, &error);

    g_assert_no_error(error);
    soak_trace(soak, "%s calls %s%s", tdad_peer_get_name(call->client->peer), call->member, text);
    call->method = method;
    call->client->waiting++;
    soak->totals->calls++;
    g_hash_table_add(soak->open_calls, call);
    tdad_registry_dispatch(soak->environment.registry, SOAK_DEVICE, interface, names[1],
                           tdad_call_new(call->client->peer, values, on_reply, call));
}

void soak_call(Soak *soak, SoakClient *client, const char *member, const char *arguments,
               SoakAnswerFunc answered, unsigned tag)
{
    dispatch((SoakCall){soak, client, member, .answered = answered, .tag = tag}, arguments);
}

static gboolean matches(gpointer call, gpointer value, gpointer pattern)
{
    return g_pattern_match_simple(pattern, ((const SoakCall *)call)->member);
}

bool soak_has_open_call(Soak *soak, const char *pattern)
{
    return g_hash_table_find(soak->open_calls, matches, (gpointer)pattern) != NULL;
}

GVariant *soak_ask(Soak *soak, const char *member, const char *arguments, GError **error)
{
    const int64_t deadline = soak_now(soak) + ANSWER_TIMEOUT;
    Answer answer = {0};

    dispatch((SoakCall){soak, &soak->checker, member, .answer = &answer}, arguments);
    while (!answer.results && !answer.error) {
        if (soak_now(soak) > deadline)
            soak_fail(soak, "answers", "%s has no answer", member);
        soak_pass(soak, STEP);
    }
    if (answer.error)
        g_propagate_error(error, answer.error);
    return answer.results;
}

GVariant *soak_properties(Soak *soak, const char *interface)
{
    g_autoptr(GError) error = NULL;
    GVariant *properties = tdad_registry_get_properties(soak->environment.registry, SOAK_DEVICE,
                                                        tdad_schema_find(interface), &error);

    if (!properties)
        soak_fail(soak, "recovery", "%s", error->message);
    return properties;
}

void soak_require_answers(Soak *soak)
{
    GHashTableIter calls;
    gpointer call;

    g_hash_table_iter_init(&calls, soak->open_calls);
    if (g_hash_table_iter_next(&calls, &call, NULL))
        soak_fail(soak, "answers", "%s has no answer", ((const SoakCall *)call)->member);
}

void soak_await_answers(Soak *soak)
{
    const int64_t deadline = soak_now(soak) + ANSWER_TIMEOUT;

    while (g_hash_table_size(soak->open_calls) > 0 && soak_now(soak) < deadline)
        soak_pass(soak, 10 * STEP);
    soak_require_answers(soak);
}
