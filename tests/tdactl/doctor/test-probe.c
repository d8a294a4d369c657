/* Tests the doctor's direct probe against the simulated board. */
#include "tdactl/doctor/probe.h"

#include "sim/board.h"
#include "support/loop.h"
#include "support/match.h"

typedef struct {
    SimModel model;
    bool pin_high;        /* a TDA9950's INT_POL pin */
    const char *settings; /* simulator settings, separated by spaces */
    CtlTarget target;     /* defaults to address 0x34, with INT on a GPIO line */
    unsigned problems;
    const char *pattern; /* a glob that the text of the findings must match */
} Case;

typedef struct {
    TdadClock *clock;
    SimBoard *board;
} Bench;

static void bench_clear(Bench *bench)
{
    g_object_unref(bench->board);
    g_object_unref(bench->clock);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, bench_clear)

static Bench bench_new(const Case *test)
{
    TdadClock *clock = tdad_clock_new_manual(0);
    const Bench bench = {clock, sim_board_new(clock, test->model, 0x34, test->pin_high)};
    g_auto(GStrv) settings = g_strsplit(test->settings ? test->settings : "", " ", -1);

    for (size_t i = 0; settings[i]; i++) {
        g_auto(GStrv) parts = g_strsplit(settings[i], "=", 2);
        g_autoptr(GError) error = NULL;

        sim_board_set(bench.board, parts[0], parts[1], &error);
        g_assert_no_error(error);
    }
    return bench;
}

static CtlProbeResult run_probe(const Bench *bench, CtlTarget target, CtlFindings *findings)
{
    g_autoptr(GAsyncResult) advanced = NULL;
    char bus[] = "simulated";
    char line[] = "INT";

    target.chip.bus = bus;
    target.chip.address = 0x34;
    target.chip.interrupt_line = line;
    tdad_clock_advance_async(bench->clock, 20 * TDAD_SEC, test_store_result, &advanced);

    const CtlProbeResult result =
        ctl_probe(TDAD_BOARD(bench->board), bench->clock, &target, findings);

    TEST_WAIT_UNTIL(g_atomic_pointer_get(&advanced));
    return result;
}

/*
 * Asserts that the probe broke no data sheet rule, and wrote nothing but a request for the time and
 * CEC polls.
 */
static void assert_harmless(const Bench *bench)
{
    g_auto(GStrv) violations = sim_log_lines(sim_board_get_violations(bench->board));
    g_auto(GStrv) transfers = sim_log_lines(sim_board_get_i2c_log(bench->board));
    unsigned requests = 0;

    g_assert_cmpstr(violations[0], ==, NULL);
    for (size_t i = 0; transfers[i]; i++) {
        g_assert_false(g_str_has_prefix(transfers[i], "write 01"));
        if (strstr(transfers[i], " read") ||
            g_pattern_match_simple("write 07:03:00:f?", transfers[i]))
            continue;
        g_assert_true(g_pattern_match_simple("write 07:??:04:00:*", transfers[i]));
        requests++;
    }
    g_assert_cmpuint(requests, <=, 1);
}

static void test_case(gconstpointer data)
{
    const Case *test = data;
    g_auto(Bench) bench = bench_new(test);
    g_autoptr(CtlFindings) findings = ctl_findings_new();
    g_autoptr(CtlRecord) record = ctl_record_new();

    g_assert_cmpint(run_probe(&bench, test->target, findings), ==, CTL_PROBE_DONE);
    ctl_findings_put(findings, record);

    g_autofree char *text = ctl_record_to_text(record, false);

    test_assert_match(text, test->pattern);
    g_assert_cmpuint(ctl_findings_count(findings, CTL_VERDICT_PROBLEM), ==, test->problems);
    for (unsigned i = 0; i < findings->len; i++) {
        const CtlFinding *finding = findings->pdata[i];

        g_assert_true(finding->remedy || finding->verdict < CTL_VERDICT_WARNING);
    }
    assert_harmless(&bench);
}

static void test_owned(void)
{
    g_auto(Bench) bench = bench_new(&(Case){SIM_TDA9951});
    g_autoptr(CtlFindings) findings = ctl_findings_new();
    g_autoptr(TdadI2c) owner =
        tdad_board_open_i2c(TDAD_BOARD(bench.board), "simulated", 0x34, TDAD_I2C_EXCLUSIVE, NULL);

    g_assert_nonnull(owner);
    g_assert_cmpint(run_probe(&bench, (CtlTarget){0}, findings), ==, CTL_PROBE_OWNED);
    g_assert_cmpint(run_probe(&bench, (CtlTarget){.any_address = true}, findings), ==,
                    CTL_PROBE_OWNED);

    g_autofree char *transfers = sim_board_get(bench.board, "i2c.transfers", NULL);

    g_assert_cmpstr(transfers, ==, "0");
}

/* A fake board on which every address holds a part with plain registers, such as a memory. */
G_DECLARE_FINAL_TYPE(Memory, memory, TEST, MEMORY, TdadI2c)
G_DECLARE_FINAL_TYPE(MemoryBoard, memory_board, TEST, MEMORY_BOARD, TdadBoard)

struct _Memory {
    TdadI2c parent;
    uint8_t step;
};

struct _MemoryBoard {
    TdadBoard parent;
    uint8_t step; /* the difference between the values of neighbouring registers */
};

G_DEFINE_FINAL_TYPE(Memory, memory, TDAD_TYPE_I2C)
G_DEFINE_FINAL_TYPE(MemoryBoard, memory_board, TDAD_TYPE_BOARD)

static bool memory_read(TdadI2c *i2c, uint8_t reg, uint8_t *data, size_t length, GError **error)
{
    for (size_t i = 0; i < length; i++)
        data[i] = (uint8_t)((reg + i) * TEST_MEMORY(i2c)->step);
    return true;
}

static bool memory_write(TdadI2c *i2c, uint8_t reg, const uint8_t *data, size_t length,
                         GError **error)
{
    g_test_fail_printf("the probe wrote to a part that is not the chip");
    return true;
}

static void memory_class_init(MemoryClass *class)
{
    TDAD_I2C_CLASS(class)->read = memory_read;
    TDAD_I2C_CLASS(class)->write = memory_write;
}

static void memory_init(Memory *self)
{
}

static TdadI2c *open_memory(TdadBoard *board, const char *bus, uint8_t address,
                            TdadI2cAccess access, GError **error)
{
    Memory *memory = g_object_new(memory_get_type(), NULL);

    memory->step = TEST_MEMORY_BOARD(board)->step;
    return TDAD_I2C(memory);
}

static void memory_board_class_init(MemoryBoardClass *class)
{
    TDAD_BOARD_CLASS(class)->open_i2c = open_memory;
}

static void memory_board_init(MemoryBoard *self)
{
}

static void test_stranger(void)
{
    g_autoptr(TdadBoard) board = g_object_new(memory_board_get_type(), NULL);
    g_autoptr(TdadClock) clock = tdad_clock_new();
    char bus[] = "simulated";

    for (uint8_t step = 0; step < 2; step++) {
        g_autoptr(CtlFindings) findings = ctl_findings_new();

        TEST_MEMORY_BOARD(board)->step = step;
        ctl_probe(board, clock, &(CtlTarget){{bus, 0x34}}, findings);
        g_assert_cmpuint(ctl_findings_count(findings, CTL_VERDICT_PROBLEM), ==, 1);
        g_assert_nonnull(
            strstr(((CtlFinding *)findings->pdata[2])->message, "no TDA9950 or TDA9951"));
    }
}

static const struct {
    const char *path;
    Case test;
} cases[] = {
    {"sound-tda9950-passes",
     {SIM_TDA9950, .pattern = "*is a TDA9950*reaches INT and is active low*"}},
    {"chip-with-ackh-bit-7-set-passes",
     {SIM_TDA9950, false, "fault.registers=40:80:10:05", .pattern = "*is a TDA9950*"}},
    {"part-with-a-lasting-reset-bit-gets-no-request",
     {SIM_TDA9950, false, "fault.registers=80:00:00:05", .problems = 1,
      "*does not look like*Model=*"}},
    {"tda9950-that-answers-80h-is-told",
     {SIM_TDA9950, false, "chip.off-before-bad-request=yes", .pattern = "*is a TDA9950*"}},
    {"tda9951-that-answers-80h-is-told",
     {SIM_TDA9951, false, "chip.while-off=refuses", .pattern = "*is a TDA9951*"}},
    {"silence-while-off-is-named",
     {SIM_TDA9950, false, "chip.while-off=ignores", .problems = 1,
      "*not confirm*start the daemon*"}},
    {"fresh-tda9951-passes-and-stays-in-standby",
     {SIM_TDA9951, .pattern = "*is a TDA9951*INT reaches*is in Standby*has not been set*"}},
    {"tda9951-passes-with-either-default-polarity",
     {SIM_TDA9951, false, "chip.default-interrupt-high=yes", .pattern = "*active high now*"}},
    {"wrong-address-is-corrected",
     {SIM_TDA9950, false, "chip.address=0x36", .problems = 1, "*at 0x34*set Address=0x36*"}},
    {"any-address-is-found",
     {SIM_TDA9950, false, "chip.address=0x37", {.any_address = true}, 0, "*Address=0x37*TDA9950*"}},
    {"absent-chip-is-named",
     {SIM_TDA9950, false, "chip.present=no", .problems = 1, "*nothing answers*supply*"}},
    {"hung-bus-is-named",
     {SIM_TDA9950, false, "fault.i2c-timeout=yes", .problems = 1, "*timed out*pull-up*"}},
    {"failed-write-is-named",
     {SIM_TDA9950, false, "fault.i2c-target=requests fault.i2c-nack=yes", .problems = 1,
      "*not writing*"}},
    {"wrong-polarity-is-corrected",
     {SIM_TDA9950, true, .problems = 1, "*set InterruptActive=high*"}},
    {"unstated-polarity-is-told",
     {SIM_TDA9950, true, NULL, {.any_polarity = true}, 0, "*set InterruptActive=high*"}},
    {"idle-line-is-not-wired",
     {SIM_TDA9950, false, "fault.interrupt=stuck-off", .problems = 1, "*stays high*not wired*"}},
    {"active-line-is-not-wired",
     {SIM_TDA9950, false, "fault.interrupt=stuck-on", .problems = 1, "*stays low*not wired*"}},
    {"line-without-edges-is-named",
     {SIM_TDA9950, false, "fault.interrupt-edges=yes", .problems = 1, "*no edges*"}},
    {"wrong-model-is-named",
     {SIM_TDA9950, false, NULL, {{.model = TDAD_MODEL_TDA9951}}, 1, "*TDA9950, but*Model=auto*"}},
    {"stuck-chip-gets-no-request",
     {SIM_TDA9950, false, "fault.busy=yes", .problems = 1, "*stays busy*"}},
    {"silence-in-standby-is-named",
     {SIM_TDA9951, false, "chip.standby-confirms=no", .problems = 1, "*not confirm*Standby*"}},
    {"battery-is-named", {SIM_TDA9951, false, "chip.power=battery", .problems = 1, "*PSEN*"}},
    {"line-is-left-alone-while-cec-is-off",
     {SIM_TDA9950, false, "fault.wire-low=yes", .pattern = "*not examined*start the daemon*"}},
    {"line-is-polled-while-cec-is-on",
     {SIM_TDA9950, false, "fault.registers=40:00:00:05",
      .pattern = "*acknowledge: 0, 5*TV acknowledges*not examined*"}},
    {"low-line-is-named",
     {SIM_TDA9950, false, "fault.registers=40:00:00:05 fault.wire-low=yes", .problems = 1,
      "*held low*"}},
    {"empty-room-is-named",
     {SIM_TDA9950, false, "fault.registers=40:00:10:05 tv.present=no amp.present=no", .problems = 1,
      "*no device acknowledges*"}},
    {"stale-confirmation-does-not-decide-the-model",
     {SIM_TDA9951, false, "fault.frame=03:01:00 fault.frame=04:81:0f:36",
      .pattern = "*is a TDA9951*INT reaches*dropped: 2*"}},
};

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/probe/", cases[i].path, NULL);

        g_test_add_data_func(path, &cases[i].test, test_case);
    }
    g_test_add_func("/probe/owned-chip-sees-no-transfer", test_owned);
    g_test_add_func("/probe/other-part-is-never-written-to", test_stranger);
    return g_test_run();
}
