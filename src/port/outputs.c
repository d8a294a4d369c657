/* Sets the enable pins one at a time: up in the order of TdadPortOutput, and down in reverse. */
#include "port/outputs.h"

#define RETRY_PERIOD (5 * TDAD_SEC)

static const struct {
    TdadLineRole role;
    TdadPortMode high_from;
    int64_t settle;
} pins[TDAD_PORT_OUTPUTS] = {
    /* The TPD12S015A's 5 V converter takes 300 us to start, and LS_OE must wait for it. */
    [TDAD_PORT_CT_HPD] = {TDAD_LINE_CT_HPD, TDAD_PORT_HOTPLUG, 300},
    /* The data sheet gives no time for LS_OE, so the same is assumed. */
    [TDAD_PORT_LS_OE] = {TDAD_LINE_LS_OE, TDAD_PORT_ON, 300},
    /* The PCA9527 needs 200 us between the rise of EN and the first I2C START. */
    [TDAD_PORT_EN] = {TDAD_LINE_EN, TDAD_PORT_ON, 200},
};

struct TdadOutputs {
    TdadBoard *board;
    TdadPortConfig *config;
    TdadOutputsFunc done;
    gpointer data;
    TdadTimer *timer;
    /* NULL until the line has been requested, and after a failure. */
    TdadLine *lines[TDAD_PORT_OUTPUTS];
    bool high[TDAD_PORT_OUTPUTS];
    TdadPortMode mode;
    bool settling;
};

static bool needs_change(const TdadOutputs *outputs, size_t pin, bool high)
{
    /* CT_HPD must never be low while LS_OE is high. */
    const bool must_stay_high =
        pin == TDAD_PORT_CT_HPD && outputs->config->ls_oe == TDAD_LS_OE_TIED_HIGH;

    return outputs->config->outputs[pin] &&
           high == (must_stay_high || outputs->mode >= pins[pin].high_from) &&
           (!outputs->lines[pin] || outputs->high[pin] != high);
}

static bool find_next(const TdadOutputs *outputs, size_t *pin, bool *high)
{
    *high = false;
    for (*pin = TDAD_PORT_OUTPUTS; (*pin)-- > 0;)
        if (needs_change(outputs, *pin, false))
            return true;
    *high = true;
    for (*pin = 0; *pin < TDAD_PORT_OUTPUTS; (*pin)++)
        if (needs_change(outputs, *pin, true))
            return true;
    return false;
}

/*
 * Adds advice if LS_OE's line is in use while CT_HPD's is held. The two settings may name one line,
 * one by its name and one by its offset, which cannot be seen from the configuration.
 */
static void suggest_shared_line(const TdadOutputs *outputs, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!outputs->lines[TDAD_PORT_CT_HPD] || !g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_BUSY))
        return;
    cause = g_steal_pointer(error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                "%s; if one GPIO drives both pins, write LsOeLine=%s, spelt as in CtHpdLine",
                cause->message, outputs->config->outputs[TDAD_PORT_CT_HPD]);
}

/*
 * Sets one pin. Its line is requested only now, and with the wanted level, so that restarting the
 * daemon causes no glitch.
 */
static bool drive(TdadOutputs *outputs, size_t pin, bool high, GError **error)
{
    TdadLine **line = &outputs->lines[pin];

    if (!*line)
        *line = tdad_board_open_line(outputs->board, outputs->config->outputs[pin], pins[pin].role,
                                     high ? TDAD_LINE_OUTPUT_HIGH : TDAD_LINE_OUTPUT_LOW, error);
    else if (!tdad_line_set(*line, high, error))
        g_clear_object(line);
    if (!*line && pin == TDAD_PORT_LS_OE)
        suggest_shared_line(outputs, error);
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

void tdad_outputs_switch(TdadOutputs *outputs, TdadPortMode mode)
{
    outputs->mode = mode;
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
    /* Release the lines in reverse order, because a released line may go low, and LS_OE has to go
     * low before CT_HPD. */
    for (size_t pin = TDAD_PORT_OUTPUTS; pin-- > 0;)
        g_clear_object(&outputs->lines[pin]);
    tdad_timer_free(outputs->timer);
    tdad_port_config_unref(outputs->config);
    g_object_unref(outputs->board);
    g_free(outputs);
}
