/* Converts address requests to the structures of <linux/cec.h>, and kernel results to errors. */
#include "cec/adapter/kernel-api.h"

#include <errno.h>

#include "base/error.h"
#include "cec/protocol/types.h"

static const uint8_t address_types[] = {
    [CEC_OP_PRIM_DEVTYPE_TV] = CEC_LOG_ADDR_TYPE_TV,
    [CEC_OP_PRIM_DEVTYPE_RECORD] = CEC_LOG_ADDR_TYPE_RECORD,
    [CEC_OP_PRIM_DEVTYPE_TUNER] = CEC_LOG_ADDR_TYPE_TUNER,
    [CEC_OP_PRIM_DEVTYPE_PLAYBACK] = CEC_LOG_ADDR_TYPE_PLAYBACK,
    [CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM] = CEC_LOG_ADDR_TYPE_AUDIOSYSTEM,
    [CEC_OP_PRIM_DEVTYPE_PROCESSOR] = CEC_LOG_ADDR_TYPE_SPECIFIC,
};

bool tdad_kernel_check_address_request(const TdadCecAddressRequest *request, uint32_t capacity,
                                       GError **error)
{
    const uint32_t most = MIN(capacity, CEC_MAX_LOG_ADDRS);
    uint8_t seen[G_N_ELEMENTS(address_types)] = {0};

    for (size_t i = 0; i < request->count; i++) {
        if (seen[request->types[i]]++ == 0)
            continue;
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                    "a kernel adapter holds one %s address at most; use another type, or take "
                    "that one out of DeviceTypes=",
                    tdad_cec_type_by_code(request->types[i])->name);
        return false;
    }
    if (seen[CEC_OP_PRIM_DEVTYPE_RECORD] && seen[CEC_OP_PRIM_DEVTYPE_PLAYBACK])
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                    "a kernel adapter cannot be a recording and a playback device at once; use "
                    "another type, or change DeviceTypes=");
    else if (request->count > most)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                    "the adapter holds %u logical address%s at most; list fewer DeviceTypes=", most,
                    most == 1 ? "" : "es");
    else
        return true;
    return false;
}

/*
 * True if the kernel accepts these device types with CEC 2.0. It then allows a second address only
 * if one type is playback or recording, and the other is TV or audio system.
 */
static bool suits_version_2(const TdadCecAddressRequest *request)
{
    const unsigned types = 1U << request->types[0] | 1U << request->types[1];

    return request->count < 2 ||
           (request->count == 2 &&
            types & (1U << CEC_OP_PRIM_DEVTYPE_TV | 1U << CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM) &&
            types & (1U << CEC_OP_PRIM_DEVTYPE_PLAYBACK | 1U << CEC_OP_PRIM_DEVTYPE_RECORD));
}

/*
 * The kernel passes on a broadcast Report Power Status only if it is configured for CEC 2.0, and it
 * then announces the features as well as the physical address. It is given no vendor ID, so that
 * the daemon sends Device Vendor ID itself. The fallback to address 15 lets the daemon see that an
 * allocation has ended without finding a free address.
 */
struct cec_log_addrs tdad_kernel_log_addrs(const TdadCecAddressRequest *request,
                                           const TdadCecFeatures *features)
{
    /*
     * The kernel sends nothing for an adapter with no device type, so the default type is a switch.
     */
    struct cec_log_addrs addresses = {
        .num_log_addrs = MAX(request->count, 1),
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .vendor_id = CEC_VENDOR_ID_NONE,
        .flags = CEC_LOG_ADDRS_FL_ALLOW_UNREG_FALLBACK,
        .primary_device_type = {CEC_OP_PRIM_DEVTYPE_SWITCH},
        .log_addr_type = {CEC_LOG_ADDR_TYPE_UNREGISTERED},
    };

    if (features->version >= CEC_OP_CEC_VERSION_2_0 && suits_version_2(request))
        addresses.cec_version = CEC_OP_CEC_VERSION_2_0;
    for (size_t i = 0; i < request->count; i++) {
        addresses.all_device_types[i] = features->all_types[request->types[i]];
        addresses.features[i][0] = features->remote_profile[request->types[i]];
        addresses.features[i][1] = features->device_features[request->types[i]];
        addresses.primary_device_type[i] = request->types[i];
        addresses.log_addr_type[i] = address_types[request->types[i]];
    }
    return addresses;
}

uint16_t tdad_kernel_missing_addresses(const TdadCecAddressRequest *request,
                                       const TdadCecGrant *grant)
{
    uint16_t missing = 0;

    for (size_t i = 0; i < request->count; i++) {
        const uint16_t candidates = tdad_cec_type_by_code(request->types[i])->candidates;

        if (!(candidates & grant->addresses))
            missing |= candidates;
    }
    /* Only the TV at physical address 0.0.0.0 may take logical address 0. */
    return grant->physical == 0 ? missing : missing & (uint16_t)~CEC_LOG_ADDR_MASK_TV;
}

uint16_t tdad_kernel_borrowable_addresses(const TdadCecAddressRequest *request,
                                          const TdadCecGrant *grant)
{
    const uint16_t sources =
        CEC_LOG_ADDR_MASK_PLAYBACK | CEC_LOG_ADDR_MASK_RECORD | CEC_LOG_ADDR_MASK_TUNER;
    const uint16_t own =
        request->count == 1 ? tdad_cec_type_by_code(request->types[0])->candidates : 0;

    return own & sources && !grant->addresses ? sources & (uint16_t)~own : 0;
}

GError *tdad_kernel_status_error(uint8_t status)
{
    /* The status has a bit for the outcome of each attempt. The first matching row is reported. */
    static const struct {
        uint8_t bits;
        TdadError code;
        const char *text;
    } failures[] = {
        {CEC_TX_STATUS_ABORTED | CEC_TX_STATUS_TIMEOUT, TDAD_ERROR_TIMEOUT,
         "the kernel aborted the transmission, but the message may have been sent"},
        {CEC_TX_STATUS_NACK, TDAD_ERROR_NOT_ACKNOWLEDGED,
         "no device acknowledged the message; see that it is plugged in, with CEC switched on"},
        {CEC_TX_STATUS_LOW_DRIVE, TDAD_ERROR_BIT_TIMING,
         "a device signalled an error on the CEC line; check the cables"},
        {CEC_TX_STATUS_ARB_LOST, TDAD_ERROR_ARBITRATION_LOST,
         "other devices won the CEC line each time; try again"},
    };

    if (status & CEC_TX_STATUS_OK)
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(failures); i++)
        if (status & failures[i].bits)
            return g_error_new_literal(TDAD_ERROR, failures[i].code, failures[i].text);
    return g_error_new(TDAD_ERROR, TDAD_ERROR_FAILED,
                       "the adapter's driver could not send the message; check whether the CEC "
                       "line is held low, and see the kernel's log");
}

GError *tdad_kernel_refusal_error(int cause, const TdadCecMessage *message)
{
    if (cause == ENONET || cause == EPERM)
        return g_error_new(TDAD_ERROR, TDAD_ERROR_NO_PHYSICAL_ADDRESS,
                           "until the kernel has its addresses it sends only f0 and f0:04, and on "
                           "some boards not even those; see that the cable is plugged in");
    if (cause == EINVAL && tdad_cec_initiator(message) == CEC_LOG_ADDR_UNREGISTERED)
        return g_error_new(TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                           "the kernel does not send from 15 while the box has a logical address; "
                           "send from that address");
    return g_error_new(TDAD_ERROR, cause == ENODEV ? TDAD_ERROR_UNREACHABLE : TDAD_ERROR_FAILED,
                       "the kernel refused the message: %s", g_strerror(cause));
}
