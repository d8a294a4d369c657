/*
 * Decides which handles get a received message. If the program shares the daemon's logical address,
 * the daemon has already sent any answer that is due; otherwise this file sends it.
 */
#include "receive.h"

#include <string.h>

#include "address.h"
#include "configuration.h"
#include "opcodes.h"
#include "transmit.h"
#include "uplink.h"

static void send_frame(uint8_t to, uint8_t opcode, const void *operands, size_t length)
{
    struct cec_msg message;

    cec_msg_init(&message, run_address_get_configuration()->log_addr[0], to);
    message.msg[1] = opcode;
    memcpy(message.msg + 2, operands, length);
    message.len = 2 + (uint32_t)length;
    run_transmit(0, &message, false);
}

static void report_physical_address(const struct cec_log_addrs *own)
{
    const uint16_t physical = run_address_get_physical();
    const uint8_t operands[] = {(uint8_t)(physical >> 8), (uint8_t)physical,
                                own->primary_device_type[0]};

    send_frame(CEC_LOG_ADDR_BROADCAST, CEC_MSG_REPORT_PHYSICAL_ADDR, operands, sizeof operands);
}

/*
 * This function and the next one each send a report from the adapter's configuration. They return
 * false if the configuration has nothing to report.
 */
static bool report_vendor(const struct cec_log_addrs *own)
{
    const uint8_t operands[] = {(uint8_t)(own->vendor_id >> 16), (uint8_t)(own->vendor_id >> 8),
                                (uint8_t)own->vendor_id};

    if (own->vendor_id == CEC_VENDOR_ID_NONE)
        return false;
    send_frame(CEC_LOG_ADDR_BROADCAST, CEC_MSG_DEVICE_VENDOR_ID, operands, sizeof operands);
    return true;
}

static bool report_features(const struct cec_log_addrs *own)
{
    uint8_t operands[2 + sizeof own->features[0]] = {own->cec_version, own->all_device_types[0]};

    if (own->cec_version < CEC_OP_CEC_VERSION_2_0)
        return false;
    memcpy(operands + 2, own->features[0], sizeof own->features[0]);
    send_frame(CEC_LOG_ADDR_BROADCAST, CEC_MSG_REPORT_FEATURES, operands,
               2 + run_configuration_feature_length(own));
    return true;
}

void run_announce_address(void)
{
    const struct cec_log_addrs *own = run_address_get_configuration();

    report_features(own);
    report_physical_address(own);
    report_vendor(own);
}

static void refuse(const struct cec_msg *message, uint8_t reason)
{
    const uint8_t operands[] = {message->msg[1], reason};

    if (cec_msg_initiator(message) != CEC_LOG_ADDR_UNREGISTERED)
        send_frame(cec_msg_initiator(message), CEC_MSG_FEATURE_ABORT, operands, sizeof operands);
}

/*
 * Answers a directed message that the kernel's CEC core would answer by itself. Returns false for
 * any other message.
 */
static bool answer_core_message(const struct cec_msg *message)
{
    const struct cec_log_addrs *own = run_address_get_configuration();
    const uint8_t asker = cec_msg_initiator(message);
    const bool registered = asker != CEC_LOG_ADDR_UNREGISTERED;
    bool supported = true;

    switch (message->msg[1]) {
    case CEC_MSG_GET_CEC_VERSION:
        if (registered)
            send_frame(asker, CEC_MSG_CEC_VERSION, &own->cec_version, 1);
        break;
    case CEC_MSG_GIVE_OSD_NAME:
        supported = own->osd_name[0] != '\0';
        if (registered && supported)
            send_frame(asker, CEC_MSG_SET_OSD_NAME, own->osd_name, strlen(own->osd_name));
        break;
    case CEC_MSG_GIVE_PHYSICAL_ADDR:
        report_physical_address(own);
        break;
    case CEC_MSG_GIVE_DEVICE_VENDOR_ID:
        supported = report_vendor(own);
        break;
    case CEC_MSG_GIVE_FEATURES:
        supported = report_features(own);
        break;
    case CEC_MSG_ABORT:
        if (own->primary_device_type[0] != CEC_OP_PRIM_DEVTYPE_SWITCH)
            refuse(message, CEC_OP_ABORT_REFUSED);
        break;
    default:
        return message->msg[1] == CEC_MSG_GIVE_DEVICE_POWER_STATUS && !registered;
    }
    if (!supported)
        refuse(message, CEC_OP_ABORT_UNRECOGNIZED_OP);
    return true;
}

static bool needs_follower(uint8_t opcode)
{
    return opcode != CEC_MSG_FEATURE_ABORT && opcode != CEC_MSG_USER_CONTROL_PRESSED &&
           opcode != CEC_MSG_USER_CONTROL_RELEASED;
}

static bool is_for_adapter(const struct cec_msg *message)
{
    const struct cec_log_addrs *own = run_address_get_configuration();

    return own->log_addr_mask && run_message_is_well_formed(message, own->cec_version) &&
           (cec_msg_is_broadcast(message) || run_address_is_own(cec_msg_destination(message))) &&
           (!(own->flags & CEC_LOG_ADDRS_FL_CDC_ONLY) || message->msg[1] == CEC_MSG_CDC_MESSAGE);
}

void run_receive(struct cec_msg *message)
{
    RunHandle *exclusive = run_handles_exclusive_follower();
    const bool must_answer = !run_uplink_shares() && !cec_msg_is_broadcast(message);

    if (!is_for_adapter(message))
        return;
    if (run_transmit_take_reply(message)) {
        if (!(message->flags & CEC_MSG_FL_REPLY_TO_FOLLOWERS))
            return;
    } else if (must_answer && !run_handles_have_mode(CEC_MODE_EXCL_FOLLOWER_PASSTHRU)) {
        if (answer_core_message(message))
            return;
        if (!exclusive && !run_handles_have_mode(CEC_MODE_FOLLOWER) &&
            needs_follower(message->msg[1]))
            refuse(message, CEC_OP_ABORT_UNRECOGNIZED_OP);
    }
    for (RunHandle *handle = NULL; (handle = run_handles_next(handle));)
        if (exclusive ? handle == exclusive : handle->follower_mode == CEC_MODE_FOLLOWER)
            run_handle_queue(handle, message);
}

void run_receive_for_monitors(const struct cec_msg *message)
{
    for (RunHandle *handle = NULL; (handle = run_handles_next(handle));)
        if (handle->follower_mode == CEC_MODE_MONITOR)
            run_handle_queue(handle, message);
}
