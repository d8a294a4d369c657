/* Lists the faults that the run injects, and begins and ends them. */
#include "soak.h"

#include "base/text.h"

/*
 * The choices for how many times a fault occurs. 1000000 means throughout its duration, while still
 * letting the run count how often it did occur.
 */
#define OFTEN "{1|1|2|5|1000000|1000000}"
#define TARGET "fault.i2c-target={any|any|requests|frames}"

typedef enum {
    EVERY_DEVICE,
    WITH_INTERRUPT,
    WITH_TDA9951,
} Scope;

typedef struct {
    const char *name;
    const char *counted; /* a simulator setting that counts down each time the fault occurs */
    const char *begin;
    const char *end;
    const char *counter;
    Scope scope;
    SoakDisk disk;
    void (*inject)(Soak *soak);
    void (*ending)(Soak *soak, SoakFault *fault);
} Kind;

static void note_reset(Soak *soak)
{
    soak->mailbox_only_reset |= soak_has(soak, "chip.watchdog-resets", "nothing");
}

/*
 * A mains outage that falls between two status polls looks the same as a standby trigger, so the
 * Standby that follows it is accepted.
 */
static void accept_undetected_outage(Soak *soak, SoakFault *fault)
{
    g_autoptr(GVariant) standby = soak_properties(soak, "Standby1");
    g_autofree char *tables = soak_get(soak, "standby.tables");
    const char *source = "";
    const char *origin = "";

    g_variant_lookup(standby, "PowerSource", "&s", &source);
    g_variant_lookup(standby, "TriggerOrigin", "&s", &origin);
    if ((strstr(tables, " 0a:") || g_str_equal(origin, "configuration") ||
         soak_has_open_call(soak, "Standby1.*Triggers")) &&
        g_str_equal(source, "mains") && soak_now(soak) - fault->begins < TDAD_SEC &&
        soak_counter(soak, "failedTransfers") == fault->failed_transfers) {
        soak->may_sleep = soak->round_allows_standby = true;
        soak->totals->undetected_outages++;
    }
}

/*
 * The chip may have only just begun to delay a confirmation, so the fault lasts that much longer.
 */
static void await_late_confirmation(Soak *soak, SoakFault *fault)
{
    if (fault->occurred)
        fault->ends += soak_get_number(soak, "fault.confirmation-delay") * TDAD_MSEC;
}

/* Half of the frames have a valid selector and length, so that the frame decoder accepts them. */
static void inject_frames(Soak *soak)
{
    static const uint8_t shapes[][2] = {{3, 0x01},  {3, 0x03}, {10, 0x05}, {3, 0x07},
                                        {4, 0x09},  {5, 0x81}, {2, 0x82},  {19, 0x83},
                                        {11, 0x84}, {5, 0x85}, {3, 0x86}};

    for (int32_t left = soak_random_between(soak, 1, 12); left > 0; left--) {
        const uint8_t *shape = shapes[soak_random_between(soak, 0, G_N_ELEMENTS(shapes) - 1)];
        uint8_t frame[19];

        for (size_t i = 0; i < sizeof frame; i++)
            frame[i] = (uint8_t)soak_random_between(soak, 0, soak_one_in(soak, 2) ? 10 : UINT8_MAX);
        if (soak_one_in(soak, 2))
            memcpy(frame, shape, 2);
        for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++)
            soak->fake_confirmation |= shapes[i][1] < 0x80 && memcmp(frame, shapes[i], 2) == 0;

        g_autofree char *hex = tdad_text_format_hex(frame, sizeof frame);
        g_autofree char *assignment = g_strconcat("fault.frame=", hex, NULL);

        soak_set(soak, assignment);
    }
}

static const Kind kinds[] = {
    {"i2c-nack", "fault.i2c-nack", TARGET, .counter = "failedTransfers"},
    {"i2c-timeout", "fault.i2c-timeout", TARGET, .counter = "failedTransfers"},
    {"i2c-hang", "fault.i2c-hang", TARGET " fault.i2c-stall={500..5000}",
     .counter = "failedTransfers"},
    {"i2c-after", "fault.i2c-after", TARGET, .counter = "failedTransfers"},
    {"silent-reset", .begin = "fault.watchdog=silent", .counter = "settingsLosses",
     .inject = note_reset},
    {"reported-reset", .begin = "fault.watchdog=reported", .inject = note_reset},
    {"power-loss", .begin = "chip.power=off", "chip.power=mains"},
    {"battery", .begin = "chip.power=battery", "chip.power=mains", .scope = WITH_TDA9951,
     .ending = accept_undetected_outage},
    {"int-stuck-on", .begin = "fault.interrupt=stuck-on", "fault.interrupt=no",
     .scope = WITH_INTERRUPT},
    {"int-stuck-off", .begin = "fault.interrupt=stuck-off", "fault.interrupt=no",
     .scope = WITH_INTERRUPT},
    {"int-edges", "fault.interrupt-edges", .scope = WITH_INTERRUPT},
    {"busy", .begin = "fault.busy=yes", "fault.busy=no"},
    {"confirmation-lost", "fault.confirmation-lost", .counter = "confirmationTimeouts"},
    {"confirmation-late", "fault.confirmation-late", "fault.confirmation-delay={300..6000}",
     .ending = await_late_confirmation},
    {"confirmation-doubled", "fault.confirmation-doubled", .counter = "strayConfirmations"},
    {"confirmation-wrong", "fault.confirmation-wrong", .counter = "strayConfirmations"},
    {"overrun", "fault.overrun", .counter = "overruns"},
    {"chip-error", .begin = "fault.error={0|2|3|255}"},
    {"frames", .inject = inject_frames},
    {"wire-low", .begin = "fault.wire-low=yes", "fault.wire-low=no"},
    {"wire-timing", "fault.wire-timing"},
    {"wire-arbitration", "fault.wire-arbitration"},
    {"disk-full", .counter = "stateWritesFailed", WITH_TDA9951, SOAK_DISK_FULL},
    {"disk-read-only", .counter = "stateWritesFailed", WITH_TDA9951, SOAK_DISK_READ_ONLY},
};

G_STATIC_ASSERT(G_N_ELEMENTS(kinds) <= SOAK_FAULTS_MAX);

unsigned soak_count_fault_kinds(void)
{
    return G_N_ELEMENTS(kinds);
}

const char *soak_fault_name(unsigned kind)
{
    return kinds[kind].name;
}

bool soak_fault_applies(Soak *soak, unsigned kind)
{
    const bool applies[] = {true, soak->interrupt_wired, soak->tda9951};

    return applies[kinds[kind].scope];
}

const char *soak_fault_counter(Soak *soak, unsigned kind)
{
    return soak->mailbox_only_reset ? NULL : kinds[kind].counter;
}

static void set_expanded(Soak *soak, const char *pattern)
{
    g_autofree char *assignments = pattern ? soak_expand(soak, pattern) : NULL;

    soak->injecting = true;
    if (assignments)
        soak_set(soak, assignments);
    soak->injecting = false;
}

static void set_count(Soak *soak, const Kind *kind, const char *count)
{
    g_autofree char *pattern = g_strconcat(kind->counted, "=", count, NULL);

    set_expanded(soak, pattern);
}

void soak_begin_fault(Soak *soak, SoakFault *fault)
{
    const Kind *kind = &kinds[fault->kind];

    soak_trace(soak, "FAULT %s begins", kind->name);
    soak->totals->events++;
    fault->begun = true;
    fault->begins = soak_now(soak);
    fault->failed_transfers = soak_counter(soak, "failedTransfers");
    set_expanded(soak, kind->begin);
    if (kind->inject)
        kind->inject(soak);
    if (kind->counted) {
        set_count(soak, kind, OFTEN);
        fault->initial_count = soak_get_number(soak, kind->counted);
    } else if (kind->disk) {
        soak_set_disk(kind->disk);
        fault->initial_count = soak_count_disk_errors();
    } else if (!kind->end) {
        fault->ends = soak_now(soak);
    }
}

void soak_end_fault(Soak *soak, SoakFault *fault)
{
    const Kind *kind = &kinds[fault->kind];

    soak_trace(soak, "FAULT %s ends", kind->name);
    fault->ended = fault->occurred = true;
    fault->ends = soak_now(soak);
    set_expanded(soak, kind->end);
    if (kind->counted) {
        fault->occurred = soak_get_number(soak, kind->counted) < fault->initial_count;
        set_count(soak, kind, "no");
    } else if (kind->disk) {
        fault->occurred = soak_count_disk_errors() > fault->initial_count;
        soak_set_disk(SOAK_DISK_WORKS);
    }
    if (kind->ending)
        kind->ending(soak, fault);
}
