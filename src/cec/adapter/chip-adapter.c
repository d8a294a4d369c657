/* Implements the CEC adapter interface with the CEC data services of a TDA9950 or TDA9951. */
#include "cec/adapter/chip-adapter.h"

#include "base/signal.h"

G_DECLARE_FINAL_TYPE(TdadChipAdapter, tdad_chip_adapter, TDAD, CHIP_ADAPTER, TdadCecAdapter)

struct _TdadChipAdapter {
    TdadCecAdapter parent;
    TdadChip *chip;
};

G_DEFINE_FINAL_TYPE(TdadChipAdapter, tdad_chip_adapter, TDAD_TYPE_CEC_ADAPTER)

static TdadState get_state(TdadCecAdapter *adapter)
{
    return tdad_chip_get_state(TDAD_CHIP_ADAPTER(adapter)->chip);
}

static const char *get_problem(TdadCecAdapter *adapter)
{
    return tdad_chip_get_problem(TDAD_CHIP_ADAPTER(adapter)->chip);
}

static const char *get_receive_problem(TdadCecAdapter *adapter)
{
    TdadChip *chip = TDAD_CHIP_ADAPTER(adapter)->chip;

    if (tdad_chip_is_on_battery(chip))
        return "the chip runs on its battery, where CEC is stopped; restore its mains power";
    if (tdad_chip_is_in_standby(chip))
        return "the chip is in Standby, where it passes on no message; run `tdactl sleep leave`";
    return NULL;
}

static void on_confirmed(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    tdad_chip_set_retry_once(TDAD_CHIP(chip), false);
    if (tdad_chip_request_finish(TDAD_CHIP(chip), result, NULL, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void transmit(TdadCecAdapter *adapter, const TdadCecMessage *message, GTask *task)
{
    const TdadFrame request = tdad_frame_cec(message->bytes, message->length);

    tdad_chip_set_retry_once(TDAD_CHIP_ADAPTER(adapter)->chip, message->retry_once);
    tdad_chip_request_async(TDAD_CHIP_ADAPTER(adapter)->chip, &request, NULL, on_confirmed, task);
}

static void set_addresses(TdadCecAdapter *adapter, uint16_t mask)
{
    tdad_chip_set_addresses(TDAD_CHIP_ADAPTER(adapter)->chip, mask);
}

static void on_indication(TdadChipAdapter *self, const TdadFrame *frame, int64_t usec)
{
    TdadCecMessage message;

    if (frame->selector != TDAD_CEC_DATA_IND && frame->selector != TDAD_CEC_DATA_IER)
        return;
    /* The chip's CECData.ier frame can hold one byte more than the longest CEC message. */
    tdad_cec_message_init(&message, frame->parameters, MIN(frame->count - 2, CEC_MAX_MSG_SIZE),
                          NULL);
    tdad_cec_adapter_emit_received(TDAD_CEC_ADAPTER(self), &message, usec);
}

static void on_changed(TdadChipAdapter *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void finalize(GObject *object)
{
    g_object_unref(TDAD_CHIP_ADAPTER(object)->chip);
    G_OBJECT_CLASS(tdad_chip_adapter_parent_class)->finalize(object);
}

static void tdad_chip_adapter_class_init(TdadChipAdapterClass *class)
{
    TdadCecAdapterClass *adapter = TDAD_CEC_ADAPTER_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    adapter->get_state = get_state;
    adapter->get_problem = get_problem;
    adapter->get_receive_problem = get_receive_problem;
    adapter->transmit = transmit;
    adapter->set_addresses = set_addresses;
}

static void tdad_chip_adapter_init(TdadChipAdapter *self)
{
}

TdadCecAdapter *tdad_cec_chip_adapter_new(TdadChip *chip)
{
    TdadChipAdapter *self = g_object_new(tdad_chip_adapter_get_type(), NULL);

    self->chip = g_object_ref(chip);
    TDAD_LISTEN(chip, "indication", on_indication, self);
    TDAD_LISTEN(chip, "changed", on_changed, self);
    return TDAD_CEC_ADAPTER(self);
}
