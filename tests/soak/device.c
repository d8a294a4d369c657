/* Chooses a random device configuration for a seed, and has helpers to control its simulator. */
#include "soak.h"

#include <stdio.h>
#include <unistd.h>

#include "support/board.h"
#include "support/loop.h"

#define COMMON_KEYS                                                                                \
    "[Device " SOAK_DEVICE "]\nBus=/simulated/i2c\nInterruptActive={low|high}\n"                   \
    "PhysicalAddress={auto|1.0.0.0}\nAutoScan={yes|no}\n"

#define TDA9951_KEYS                                                                               \
    "StandbyLine={none|SBY}\nKeymaps=rc5-tv, rc6-tv\nDisplayLayout=14-segment\n"                   \
    "PanelKey1=KEY_POWER\nPanelKey2=KEY_MENU\nPanelKey3=KEY_OK\n"                                  \
    "WakeTriggers=cec:set-stream-path, panel:1\nStandbyTriggers=panel:10\n"

#define COMMON_READINGS                                                                            \
    "i2c.log-limit=100, i2c.rate={0|100|400}, tv.power=on, chip.mailbox={1|2|4|4}, "               \
    "i2c.bad-count={fails|one}, "                                                                  \
    "chip.overrun-acknowledged={yes|no}, chip.interrupt-pulses={yes|no}, "                         \
    "chip.busy-until-read={yes|no}, chip.error-frames={err|ier}, chip.cer-needs-enable={yes|no}, " \
    "chip.own-broadcasts={yes|no}, chip.off-before-bad-request={yes|no}, "                         \
    "chip.unused-bits-kept={yes|no}, chip.reset-time={10|100|240}, "                               \
    "chip.watchdog-resets={everything|everything|registers|nothing}"

#define TDA9951_READINGS                                                                           \
    ", chip.default-interrupt-high={yes|no}, chip.reset-keeps-clock={yes|no}, "                    \
    "chip.battery-answers={yes|no}, chip.standby-confirms={yes|yes|yes|no}, "                      \
    "chip.standby-acknowledges={yes|no}, chip.wake-reported={yes|no}, "                            \
    "chip.standby-reported={yes|no}, rtc.day-zero={yes|yes|yes|no}, "                              \
    "rtc.set-restarts-second={yes|no}, rtc.timers-count-down={yes|no}, "                           \
    "display.second-refused={yes|no}, display.off-reported={yes|no}, "                             \
    "display.survives-reset={yes|no}, rtc.time={now|unset}"

static void print_line(Soak *soak, const char *text)
{
    printf("%9.4f %s\n", (double)soak_now(soak) / TDAD_SEC, text);
}

/*
 * Prints the I2C transfers since the last trace line, so that the trace shows what led to the next.
 */
static void print_transfers(Soak *soak)
{
    SimLog *log = sim_board_get_i2c_log(soak->board);
    g_auto(GStrv) lines = sim_log_lines(log);

    for (size_t i = 0; lines[i]; i++)
        if (i == 0 || !g_str_equal(lines[i], lines[i - 1]))
            printf("            i2c %s\n", lines[i]);
    sim_log_clear(log);
}

void soak_trace(Soak *soak, const char *format, ...)
{
    g_autofree char *text = NULL;
    va_list arguments;

    if (!soak->verbose)
        return;
    va_start(arguments, format);
    text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (soak->board)
        print_transfers(soak);
    print_line(soak, text);
}

void soak_fail(Soak *soak, const char *promise, const char *format, ...)
{
    g_autofree char *text = NULL;
    va_list arguments;

    va_start(arguments, format);
    text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    soak_trace(soak, "failed");
    printf("seed %u breaks \"%s\": %s\n", soak->seed, promise, text);
    fflush(stdout);
    _exit(EXIT_FAILURE);
}

int32_t soak_random_between(Soak *soak, int32_t least, int32_t most)
{
    return g_rand_int_range(soak->random, least, most + 1);
}

bool soak_one_in(Soak *soak, int32_t count)
{
    return soak_random_between(soak, 1, count) == 1;
}

static void append_choice(Soak *soak, GString *text, const char *choices)
{
    const bool range = strstr(choices, "..") != NULL;
    g_auto(GStrv) words = g_strsplit(choices, range ? ".." : "|", -1);

    if (range)
        g_string_append_printf(text, "%d",
                               soak_random_between(soak,
                                                   (int32_t)g_ascii_strtoll(words[0], NULL, 0),
                                                   (int32_t)g_ascii_strtoll(words[1], NULL, 0)));
    else
        g_string_append(text,
                        words[soak_random_between(soak, 0, (int32_t)g_strv_length(words) - 1)]);
}

char *soak_expand(Soak *soak, const char *pattern)
{
    g_auto(GStrv) parts = g_strsplit_set(pattern, "{}", -1);
    GString *text = g_string_new(NULL);

    for (size_t i = 0; parts[i]; i++) {
        if (i % 2)
            append_choice(soak, text, parts[i]);
        else
            g_string_append(text, parts[i]);
    }
    return g_string_free(text, FALSE);
}

/* Any six consecutive seeds cover both models, with and without INT and counted reads. */
void soak_choose_device(Soak *soak)
{
    soak->tda9951 = soak->seed % 3 != 0;
    soak->interrupt_wired = soak->seed % 6 != 0 && soak->seed % 6 != 5;
    soak->environment.simulate = soak->tda9951 ? TDAD_MODEL_TDA9951 : TDAD_MODEL_TDA9950;

    g_autofree char *text = soak_expand(
        soak, soak->tda9951 ? COMMON_KEYS TDA9951_KEYS "Simulate=" COMMON_READINGS TDA9951_READINGS
                            : COMMON_KEYS "Simulate=" COMMON_READINGS);

    g_string_printf(soak->config, "%s%s\nInterruptLine=%s\n", text,
                    soak->tda9951 && soak->seed / 6 % 2 ? ", standby.unused-code=1" : "",
                    soak->interrupt_wired ? "INT" : "none");
    g_string_append_printf(soak->config, "CountedReads=%s\nResetLine=%s\n",
                           soak->seed % 2 ? "yes" : "no", soak->seed % 4 < 2 ? "RST" : "none");
    soak_trace(soak, "%s\n%s", tdad_model_name(soak->environment.simulate), soak->config->str);
}

void soak_start_device(Soak *soak)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(soak->config->str, "soak", &error);

    g_assert_no_error(error);
    soak->device =
        tdad_device_new(&soak->environment, file, tdad_key_file_sections(file)->pdata[0], &error);
    g_assert_no_error(error);
    tdad_device_start(soak->device);
    soak->board = g_object_ref(SIM_BOARD(tdad_device_get_parts(soak->device)->board));
    soak_watch_board(soak);
}

void soak_stop_device(Soak *soak)
{
    const unsigned disk_errors = soak_count_disk_errors();

    soak_trace(soak, "the device is stopped");
    g_clear_object(&soak->device);
    test_drain_loop();
    if (soak_count_disk_errors() > disk_errors)
        soak_allow_repeats(soak);
    soak_read_wire(soak);
    soak_check_violations(soak);
    g_signal_handlers_disconnect_by_data(sim_chip_get_standby_pin(sim_board_get_chip(soak->board)),
                                         soak);
    g_clear_object(&soak->board);
    test_drain_loop();
}

int64_t soak_now(Soak *soak)
{
    return tdad_clock_now(soak->environment.clock);
}

void soak_pass(Soak *soak, int64_t duration)
{
    test_clock_advance(soak->environment.clock, MAX(duration, 0));
}

void soak_set(Soak *soak, const char *assignments)
{
    soak_trace(soak, "set %s", assignments);
    test_board_set(soak->board, assignments);
}

char *soak_get(Soak *soak, const char *name)
{
    g_autoptr(GError) error = NULL;
    char *value = sim_board_get(soak->board, name, &error);

    g_assert_no_error(error);
    return value;
}

bool soak_has(Soak *soak, const char *name, const char *value)
{
    g_autofree char *text = soak_get(soak, name);

    return g_str_equal(text, value);
}

int64_t soak_get_number(Soak *soak, const char *name)
{
    g_autofree char *text = soak_get(soak, name);

    return g_ascii_strtoll(text, NULL, 10);
}

uint64_t soak_counter(Soak *soak, const char *name)
{
    return tdad_counters_get(tdad_device_get_parts(soak->device)->context.counters, name);
}

bool soak_is_asleep(Soak *soak)
{
    return sim_pin_is_high(sim_chip_get_standby_pin(sim_board_get_chip(soak->board)));
}
