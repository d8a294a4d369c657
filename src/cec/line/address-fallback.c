/*
 * Chooses a fallback logical address when all addresses of the box's source device type are taken,
 * and watches for one of those to become free.
 */
#include "cec/line/addresses-private.h"

#include "cec/protocol/types.h"

#define CHECK_INTERVAL (30 * TDAD_SEC)

/* The types that can be the active source, in the order in which their addresses are borrowed. */
static const uint8_t source_types[] = {CEC_OP_PRIM_DEVTYPE_PLAYBACK, CEC_OP_PRIM_DEVTYPE_RECORD,
                                       CEC_OP_PRIM_DEVTYPE_TUNER};

static uint16_t get_candidates(uint8_t type)
{
    return tdad_cec_type_by_code(type)->candidates;
}

uint16_t tdad_cec_addresses_get_fallbacks(TdadCecAddresses *self, size_t index, uint16_t excluded)
{
    const uint16_t backups = CEC_LOG_ADDR_MASK_BACKUP & (uint16_t)~excluded;

    if (!memchr(source_types, self->config.types[index], sizeof source_types))
        return 0;
    if (self->config.backup_allowed && backups)
        return backups;
    for (size_t i = 0; i < G_N_ELEMENTS(source_types); i++) {
        const uint16_t open = get_candidates(source_types[i]) & (uint16_t)~excluded;

        if (open && !memchr(self->config.types, source_types[i], self->config.count))
            return open;
    }
    return 0;
}

static bool has_fallback(const TdadCecAddresses *self, size_t index)
{
    return self->held[index] != CEC_LOG_ADDR_UNREGISTERED &&
           !(get_candidates(self->config.types[index]) >> self->held[index] & 1);
}

char *tdad_cec_addresses_describe_problem(TdadCecAddresses *self)
{
    const bool all_polled = self->allocator
                                ? !self->pending && self->grant.physical != CEC_PHYS_ADDR_INVALID &&
                                      !tdad_cec_adapter_get_line_fault(self->allocator)
                                : self->all_polled;

    for (size_t i = 0; i < self->config.count; i++) {
        const char *type = tdad_cec_type_by_code(self->config.types[i])->name;

        if (has_fallback(self, i))
            return g_strdup_printf(
                "every %s address is taken, so the box uses address %u (%s) until "
                "one is free",
                type, self->held[i], tdad_cec_address_name(self->held[i]));
        if (all_polled && self->held[i] == CEC_LOG_ADDR_UNREGISTERED)
            return g_strdup_printf("every logical address for %s devices is taken; unplug one of "
                                   "them, or change DeviceTypes=",
                                   type);
    }
    return NULL;
}

static void on_polled(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecAddresses) self = data;
    bool taken;

    /* Allocate again if the address is free. Allocating stops the timer, so a second free address
     * does not start another allocation. */
    if (tdad_cec_bus_poll_finish(self->bus, result, &taken, NULL) && !taken &&
        tdad_timer_is_running(self->fallback_check))
        tdad_cec_addresses_reallocate(self);
}

void tdad_cec_addresses_watch_fallback(TdadCecAddresses *self)
{
    for (size_t i = 0; i < self->config.count; i++)
        if (has_fallback(self, i))
            tdad_timer_start(self->fallback_check, CHECK_INTERVAL);
}

/*
 * The box keeps its address and keeps answering during these polls. It would not during a full
 * allocation.
 */
void tdad_cec_addresses_check_fallback(gpointer addresses)
{
    TdadCecAddresses *self = addresses;

    for (size_t i = 0; i < self->config.count; i++)
        for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++)
            if (has_fallback(self, i) && get_candidates(self->config.types[i]) >> address & 1)
                tdad_cec_bus_poll_async(self->bus, NULL, TDAD_CEC_BACKGROUND, self->held[i],
                                        address, on_polled, g_object_ref(self));
    tdad_cec_addresses_watch_fallback(self);
}
