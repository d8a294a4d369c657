/*
 * Checks after a fault that the chip's state is restored, how long that took, and that the device
 * works.
 */
#include "soak.h"

#include "base/text.h"

#define STEP (100 * TDAD_MSEC)
#define PROMISED (6 * TDAD_SEC)

#define NO_OPCODES "01:01:01:01:01:01:01:01"
#define NO_KEYS "00:00:00:00:00:00:00:00"
#define NO_BYTES "ff:ff:ff:ff:ff:ff:ff:ff"
#define NO_FLAGS "fc:fc:fc:fc:fc:fc:fc:fc"

/* The tables for the configured triggers, and for those of the clients. Standby comes first. */
#define CONFIGURED_TABLES                                                                          \
    NO_OPCODES                                                                                     \
    ":86:01:01:01:01:01:01:01 0a:00:00:00:00:00:00:00:01:00:00:00:00:00:00:00 " NO_BYTES           \
    ":" NO_BYTES " " NO_BYTES ":" NO_BYTES " " NO_FLAGS ":" NO_FLAGS
#define CLIENT_TABLES                                                                              \
    NO_OPCODES ":44:01:01:01:01:01:01:01 " NO_KEYS ":01:00:00:00:00:00:00:00 " NO_BYTES            \
               ":0c:0c:ff:ff:ff:ff:ff:ff " NO_BYTES ":03:03:ff:ff:ff:ff:ff:ff " NO_FLAGS           \
               ":00:01:fc:fc:fc:fc:fc:fc"

static const int64_t limits[SOAK_CASES] = {PROMISED, 10 * TDAD_SEC, 7 * TDAD_SEC, 10 * TDAD_SEC};

static bool is(GVariant *properties, const char *name, const char *wanted)
{
    const char *value = "";

    g_variant_lookup(properties, name, "&s", &value);
    return g_str_equal(value, wanted);
}

static unsigned mask_of(GVariant *properties, const char *name)
{
    g_autoptr(GVariant) list = g_variant_lookup_value(properties, name, G_VARIANT_TYPE_BYTESTRING);
    gsize count;
    const uint8_t *addresses = g_variant_get_fixed_array(list, &count, 1);
    unsigned mask = 0;

    for (size_t i = 0; i < count; i++)
        mask |= 1U << addresses[i];
    return mask;
}

static char *find_cec_flaw(Soak *soak)
{
    g_autoptr(GVariant) device = soak_properties(soak, "Device1");
    g_autoptr(GVariant) cec = soak_properties(soak, "Cec1");
    g_autofree char *text = soak_get(soak, "chip.registers");
    g_autoptr(GByteArray) registers = tdad_text_parse_hex(text, NULL);
    const unsigned own = mask_of(cec, "LogicalAddresses");
    const unsigned held = registers->data[1] << 8 | registers->data[2];

    if (!is(device, "State", "ready"))
        return g_strdup("the device is not ready");
    if (!(registers->data[0] & 0x40) || !(registers->data[3] & 0x10))
        return g_strdup_printf("CEC or its error reports are off: %s", text);
    if (own != 1U << 4 || held != (own | mask_of(cec, "ClaimedAddresses")))
        return g_strdup_printf("the daemon's addresses are %04x, and the chip's %04x", own, held);
    return NULL;
}

static char *find_standby_flaw(Soak *soak)
{
    g_autoptr(GVariant) standby = soak_properties(soak, "Standby1");
    g_autofree char *tables = soak_get(soak, "standby.tables");
    gboolean active = FALSE;

    g_variant_lookup(standby, "Active", "b", &active);
    if (soak_is_asleep(soak) && !soak->may_sleep)
        return g_strdup("the chip is left in a Standby that nobody asked for");
    if (active != soak_is_asleep(soak) || !is(standby, "PowerSource", "mains"))
        return g_strdup("Standby1 does not show the chip's state");
    if (!g_str_equal(tables,
                     is(standby, "TriggerOrigin", "client") ? CLIENT_TABLES : CONFIGURED_TABLES))
        return g_strdup_printf("the triggers are %s", tables);
    return NULL;
}

static char *find_display_flaw(Soak *soak)
{
    g_autoptr(GVariant) results = soak_ask(soak, "Display1.GetSegments", "", NULL);
    g_autoptr(GVariant) bytes = g_variant_get_child_value(results, 0);
    g_autofree char *wanted =
        tdad_text_format_hex(g_variant_get_data(bytes), g_variant_get_size(bytes));
    g_autofree char *shown = soak_get(soak, "display.bytes");

    if (soak_is_asleep(soak) || g_str_equal(shown, wanted))
        return NULL;
    return g_strdup_printf("the display shows %s, and not %s", shown, wanted);
}

static void note_recovery(Soak *soak, SoakCase situation, int64_t taken)
{
    SoakTotals *totals = soak->totals;
    bool slowest = true;

    for (SoakCase each = 0; each < SOAK_CASES; each++)
        slowest &= taken > totals->slowest[each];
    if (slowest)
        totals->slowest_seed = soak->seed;
    totals->recoveries++;
    totals->overdue += taken > PROMISED;
    totals->slowest[situation] = MAX(totals->slowest[situation], taken);
    soak_trace(soak, "restored after %.1f s", (double)taken / TDAD_SEC);
}

/*
 * A part of the state counts as restored when it is first seen to be correct while the CEC state is
 * correct too. It need not stay correct: the display briefly lags behind scrolling text at each
 * step.
 */
void soak_check_recovery(Soak *soak, int64_t fault_end)
{
    static char *(*const parts[])(Soak * soak) = {find_cec_flaw, find_standby_flaw,
                                                  soak_find_rtc_flaw, find_display_flaw};
    const size_t count = soak->tda9951 ? G_N_ELEMENTS(parts) : 1;
    SoakCase situation = SOAK_CASE_USUAL;
    size_t restored = 0;

    soak_pass(soak, fault_end - soak_now(soak));
    for (;;) {
        const bool mute =
            soak->tda9951 && soak->was_asleep && soak_has(soak, "chip.standby-confirms", "no");
        const int64_t taken = soak_now(soak) - fault_end;
        g_autofree char *flaw = find_cec_flaw(soak);

        /*
         * Clients' changes cannot be written to a chip that confirms nothing in Standby, so that
         * chip is checked after it wakes.
         */
        if (mute && soak->may_sleep && soak_is_asleep(soak) && taken >= PROMISED)
            break;
        restored = flaw ? 0 : MAX(restored, 1);
        while (!flaw && restored < count && !(flaw = parts[restored](soak)))
            restored++;
        if (mute)
            situation = SOAK_CASE_SILENT_STANDBY;
        else if (flaw && taken >= PROMISED && parts[restored] == soak_find_rtc_flaw &&
                 soak_has_open_call(soak, "Clock1.*"))
            situation = SOAK_CASE_RTC_CALLS;
        else if (flaw && taken >= PROMISED && parts[restored] == find_display_flaw &&
                 soak_has_open_call(soak, "Cec1.*"))
            situation = SOAK_CASE_BUSY_CEC_LINE;
        if (!flaw) {
            note_recovery(soak, situation, taken);
            break;
        }
        if (taken >= limits[situation])
            soak_fail(soak, "recovery", "after %.1f s, %s", (double)taken / TDAD_SEC, flaw);
        soak_pass(soak, MIN(STEP, limits[situation] - taken));
    }
    soak_pass(soak, fault_end + PROMISED - soak_now(soak));
}

static void require(Soak *soak, const char *member, const char *arguments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = soak_ask(soak, member, arguments, &error);

    if (!results)
        soak_fail(soak, "function", "%s: %s", member, error->message);
}

/*
 * A small mailbox can overrun without any fault, if a key and a CEC frame arrive between two polls.
 */
static void require_key(Soak *soak, const char *member, const char *arguments)
{
    const unsigned before = soak->key_presses;
    const uint64_t overruns = soak_counter(soak, "overruns");

    for (unsigned i = 0; i < 3 && soak->key_presses == before; i++) {
        if (i > 0 && soak_counter(soak, "overruns") == overruns)
            break;
        require(soak, member, arguments);
        soak_pass(soak, 400 * TDAD_MSEC);
    }
    if (soak->key_presses == before)
        soak_fail(soak, "function", "%s gives no key", member);
}

void soak_check_function(Soak *soak)
{
    if (!soak_try_both_ways(soak))
        soak_fail(soak, "function", "messages do not pass to and from the TV");
    if (!soak->tda9951)
        return;
    require(soak, "Clock1.GetTime", "");
    require_key(soak, "Simulator1.PressInfrared", "'rc5', 0, 1, 0");
    require_key(soak, "Simulator1.PressPanelKey", "2, 100");
}
