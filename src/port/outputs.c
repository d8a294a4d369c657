/* Power sequencing: one pin at a time, up in the order of TdadPortOutput and down in reverse. */
#include "port/outputs.h"

#define RETRY_PERIOD (5 * TDAD_SEC)

static const struct {
    TdadLineRole role;
    TdadPortMode high_from;
    int64_t settle;
} pins[TDAD_PORT_OUTPUTS] = {
    /* The 5 V converter's start-up time. LS_OE must not be high without it. */
    [TDAD_PORT_CT_HPD] = {TDAD_LINE_CT_HPD, TDAD_PORT_HOTPLUG, 300},
    /* No time is given for LS_OE, so it gets the same. */
    [TDAD_PORT_LS_OE] = {TDAD_LINE_LS_OE, TDAD_PORT_ON, 300},
    /* EN's set-up time before a START. */
    [TDAD_PORT_EN] = {TDAD_LINE_EN, TDAD_PORT_ON, 200},
};

struct TdadOutputs {
    TdadBoard *board;
    TdadPortConfig *config;
    TdadOutputsFunc done;
    gpointer data;
    TdadTimer *timer;
    TdadLine *lines[TDAD_PORT_OUTPUTS]; /* NULL while the level is unknown */
    bool high[TDAD_PORT_OUTPUTS];
    TdadPortMode power;
    bool settling;
};

static bool has_to_go(const TdadOutputs *outputs, size_t pin, bool high)
{
    /* CT_HPD must never be low while LS_OE is high. */
    const bool must_stay_high =
        pin == TDAD_PORT_CT_HPD && outputs->config->ls_oe == TDAD_LS_OE_TIED_HIGH;

    return outputs->config->outputs[pin] &&
           high == (must_stay_high || outputs->power >= pins[pin].high_from) &&
           (!outputs->lines[pin] || outputs->high[pin] != high);
}

static bool find_next(const TdadOutputs *outputs, size_t *pin, bool *high)
{
    *high = false;
    for (*pin = TDAD_PORT_OUTPUTS; (*pin)-- > 0;)
        if (has_to_go(outputs, *pin, false))
            return true;
    *high = true;
    for (*pin = 0; *pin < TDAD_PORT_OUTPUTS; (*pin)++)
        if (has_to_go(outputs, *pin, true))
            return true;
    return false;
}

/* A line is requested only at its turn and with its wanted level, so a restart moves no pin. */
static bool drive(TdadOutputs *outputs, size_t pin, bool high, GError **error)
{
    TdadLine **line = &outputs->lines[pin];

    if (!*line)
        *line = tdad_board_open_line(outputs->board, outputs->config->outputs[pin], pins[pin].role,
                                     high ? TDAD_LINE_OUTPUT_HIGH : TDAD_LINE_OUTPUT_LOW, error);
    else if (!tdad_line_set(*line, high, error))
        g_clear_object(line);
    if (!*line)
        g_prefix_error(error, "%s: ", tdad_port_output_key((TdadPortOutput)pin));
    outputs->high[pin] = high;
    return *line != NULL;
}

static void step(gpointer data)
{
    TdadOutputs *outputs = data;
    g_autoptr(GError) failure = NULL;
    size_t pin = 0;
    bool high = false;

    outputs->settling = find_next(outputs, &pin, &high) && drive(outputs, pin, high, &failure);
    if (outputs->settling) {
        tdad_timer_start(outputs->timer, pins[pin].settle);
        return;
    }
    if (failure)
        tdad_timer_start(outputs->timer, RETRY_PERIOD);
    outputs->done(outputs->data, failure);
}

void tdad_outputs_switch(TdadOutputs *outputs, TdadPortMode power)
{
    outputs->power = power;
    if (!outputs->settling)
        tdad_timer_start(outputs->timer, 0);
}

TdadOutputs *tdad_outputs_new(TdadClock *clock, TdadBoard *board, TdadPortConfig *config,
                              TdadOutputsFunc done, gpointer data)
{
    TdadOutputs *outputs = g_new(TdadOutputs, 1);

    *outputs = (TdadOutputs){
        .board = g_object_ref(board),
        .config = tdad_port_config_ref(config),
        .done = done,
        .data = data,
        .timer = tdad_timer_new(clock, step, outputs),
    };
    return outputs;
}

void tdad_outputs_free(TdadOutputs *outputs)
{
    /* A released line may fall, and LS_OE has to fall before CT_HPD. */
    for (size_t pin = TDAD_PORT_OUTPUTS; pin-- > 0;)
        g_clear_object(&outputs->lines[pin]);
    tdad_timer_free(outputs->timer);
    tdad_port_config_unref(outputs->config);
    g_object_unref(outputs->board);
    g_free(outputs);
}
