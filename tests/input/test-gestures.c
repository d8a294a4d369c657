/* Tests which gestures a sequence of key events gives, and when. */
#include <linux/input-event-codes.h>

#include "input/gestures.h"

typedef struct {
    const char *path;
    /*
     * "+a" presses a key, "=a" repeats it and "-a" releases it. Capital letters are panel keys, and
     * the others CEC keys. A number waits for that many milliseconds.
     */
    const char *script;
    const char *expected; /* each gesture's key, kind and time in milliseconds */
    int32_t double_msec;
} Case;

static const Case cases[] = {
    {"tap-waits-for-a-second-press", "+a 100 -a", "a tap 500;", 400},
    {"tap-is-at-once-without-doubles", "+a 100 -a 10 +a 90 -a", "a tap 100;a tap 200;", 0},
    {"double-is-no-tap", "+a 100 -a 399 +a 101 -a", "a double 600;", 400},
    {"slow-presses-are-two-taps", "+a 100 -a 400 +a 100 -a", "a tap 500;a tap 1000;", 400},
    {"third-press-starts-afresh", "+a -a +a -a +a -a", "a double 0;a tap 400;", 400},
    {"press-just-short-of-a-hold-is-a-tap", "+a 500 =a 299 -a", "a tap 1199;", 400},
    {"hold-comes-once-while-the-key-is-down", "+a 500 =a 500 =a 5000 -a", "a hold 800;", 400},
    {"hold-is-no-part-of-a-double", "+a 900 -a 50 +a 50 -a", "a hold 800;a tap 1400;", 400},
    {"tap-may-precede-a-hold", "+a 50 -a 50 +a 900 -a", "a tap 900;a hold 900;", 400},
    {"another-key-ends-the-wait", "+a 50 -a 50 +b 50 -b", "a tap 100;b tap 550;", 400},
    {"sources-are-apart", "+a -a 10 +A 10 +a -a 1000 -A", "a double 20;A hold 810;", 400},
};

typedef struct {
    GString *text;
    int64_t start;
} Record;

static void on_gesture(Record *record, const TdadGesture *gesture)
{
    const int first = gesture->source == TDAD_KEY_SOURCE_PANEL ? 'A' : 'a';

    g_string_append_printf(record->text, "%c %s %d;", first + gesture->code - KEY_F1,
                           tdad_gesture_kind_name(gesture->kind),
                           (int)((gesture->usec - record->start) / TDAD_MSEC));
}

static void wait_msec(TdadClock *clock, int64_t msec)
{
    for (; msec > 0; msec--) {
        tdad_clock_jump(clock, TDAD_MSEC);
        while (g_main_context_iteration(NULL, FALSE))
            continue;
    }
}

static void test_case(gconstpointer data)
{
    static const char states[] = "-+=";
    const Case *given = data;
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_autoptr(TdadInput) input = tdad_input_new();
    g_autoptr(TdadGestures) gestures =
        tdad_gestures_new(clock, input, (TdadGestureTimes){800, given->double_msec});
    g_auto(GStrv) steps = g_strsplit(given->script, " ", -1);
    g_autoptr(GString) text = g_string_new(NULL);
    Record record = {text, tdad_clock_now(clock)};

    g_signal_connect_swapped(gestures, "gesture", G_CALLBACK(on_gesture), &record);
    for (char **step = steps; *step; step++) {
        const char key = (*step)[1];

        if (g_ascii_isdigit(**step))
            wait_msec(clock, g_ascii_strtoll(*step, NULL, 10));
        else
            tdad_input_emit(input, &(TdadKeyEvent){g_ascii_isupper(key) ? TDAD_KEY_SOURCE_PANEL
                                                                        : TDAD_KEY_SOURCE_CEC,
                                                   (uint16_t)(KEY_F1 + g_ascii_tolower(key) - 'a'),
                                                   (TdadKeyState)(strchr(states, **step) - states),
                                                   tdad_clock_now(clock)});
    }
    wait_msec(clock, 2000);
    g_assert_cmpstr(text->str, ==, given->expected);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/gestures/", cases[i].path, NULL);

        g_test_add_data_func(path, &cases[i], test_case);
    }
    return g_test_run();
}
