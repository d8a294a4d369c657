/* Keeps the daemon's own addresses, and allocates its logical addresses by polling. */
#include "cec/line/addresses-private.h"

#include "base/signal.h"
#include "cec/protocol/types.h"

#define NONE CEC_LOG_ADDR_UNREGISTERED
#define RETRY_AFTER_FAILURE TDAD_SEC
#define RETRY_WHEN_ALL_TAKEN (30 * TDAD_SEC)

/*
 * One attempt to find a free address for each device type. It has been abandoned if
 * `owner->allocation` does not point to it.
 */
typedef struct TdadCecAllocation {
    TdadCecAddresses *owner;
    uint8_t found[TDAD_CEC_TYPES_MAX];
    size_t index;
    uint8_t candidate;
    uint16_t tried;
    uint16_t polled_twice;
} Allocation;

G_DEFINE_FINAL_TYPE(TdadCecAddresses, tdad_cec_addresses, G_TYPE_OBJECT)

TdadCecBus *tdad_cec_addresses_get_bus(TdadCecAddresses *self)
{
    return self->bus;
}

const TdadCecAddressConfig *tdad_cec_addresses_get_config(TdadCecAddresses *self)
{
    return &self->config;
}

uint16_t tdad_cec_addresses_get_wanted_physical(const TdadCecAddresses *self)
{
    return self->config.physical != CEC_PHYS_ADDR_INVALID ? self->config.physical
                                                          : self->edid_physical;
}

uint16_t tdad_cec_addresses_get_physical(TdadCecAddresses *self)
{
    return self->allocator ? self->grant.physical : tdad_cec_addresses_get_wanted_physical(self);
}

bool tdad_cec_addresses_is_pending(TdadCecAddresses *self)
{
    return self->pending;
}

uint8_t tdad_cec_addresses_get_at(TdadCecAddresses *self, size_t index)
{
    return index < self->config.count ? self->held[index] : NONE;
}

uint16_t tdad_cec_addresses_get_own(TdadCecAddresses *self)
{
    uint16_t mask = 0;

    for (size_t i = 0; i < self->config.count; i++)
        mask |= (uint16_t)(1U << self->held[i]);
    return mask & (uint16_t)~CEC_LOG_ADDR_MASK_UNREGISTERED;
}

uint8_t tdad_cec_addresses_get_primary(TdadCecAddresses *self)
{
    for (size_t i = 0; i < self->config.count; i++)
        if (self->held[i] != NONE)
            return self->held[i];
    return NONE;
}

uint8_t tdad_cec_addresses_get_type_of(TdadCecAddresses *self, uint8_t address)
{
    const uint8_t *place = memchr(self->held, address, self->config.count);
    const uint8_t type = self->config.types[place ? place - self->held : 0];
    const TdadCecType *lender = place ? tdad_cec_type_by_address(address) : NULL;

    return lender && !(tdad_cec_type_by_code(type)->candidates >> address & 1) ? lender->type
                                                                               : type;
}

void tdad_cec_addresses_apply(TdadCecAddresses *self)
{
    /*
     * While allocation polls for free addresses, the chip is told not to acknowledge the daemon's
     * addresses. It would otherwise acknowledge its own poll.
     */
    tdad_cec_bus_set_addresses(self->bus, self->allocation ? 0 : tdad_cec_addresses_get_own(self),
                               self->claimed);
    g_signal_emit_by_name(self, "changed");
}

void tdad_cec_addresses_set_pending(TdadCecAddresses *self, bool pending)
{
    if (pending && !self->pending)
        tdad_cec_bus_pause(self->bus);
    else if (!pending && self->pending)
        tdad_cec_bus_resume(self->bus);
    self->pending = pending;
}

static void announce(TdadCecAddresses *self)
{
    const uint16_t physical = tdad_cec_addresses_get_physical(self);

    if (physical == CEC_PHYS_ADDR_INVALID || !tdad_cec_addresses_get_own(self))
        return;
    g_signal_emit_by_name(self, "announcing");
    for (size_t i = 0; i < self->config.count; i++) {
        const TdadCecMessage report = TDAD_CEC_MESSAGE(
            self->held[i], CEC_LOG_ADDR_BROADCAST, CEC_MSG_REPORT_PHYSICAL_ADDR,
            TDAD_CEC_PHYSICAL(physical), tdad_cec_addresses_get_type_of(self, self->held[i]));

        if (self->held[i] != NONE)
            tdad_cec_bus_transmit_async(self->bus, NULL, TDAD_CEC_URGENT, &report, NULL, NULL);
    }
    g_signal_emit_by_name(self, "announced");
}

static void end_allocation(TdadCecAddresses *self)
{
    self->allocation = NULL;
    tdad_cec_addresses_set_pending(self, false);
    tdad_cec_addresses_apply(self);
}

static void allocation_free(Allocation *allocation)
{
    g_object_unref(allocation->owner);
    g_free(allocation);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Allocation, allocation_free)

static void complete(TdadCecAddresses *self, const Allocation *allocation)
{
    const char *name = tdad_cec_bus_get_context(self->bus)->name;

    for (size_t i = 0; i < self->config.count; i++) {
        self->held[i] = allocation->found[i];
        if (self->held[i] != NONE)
            self->preferred[i] = self->held[i];
    }
    self->all_polled = true;

    g_autofree char *problem = tdad_cec_addresses_describe_problem(self);

    if (problem && !memchr(self->held, NONE, self->config.count))
        g_message("%s: %s", name, problem);
    else if (problem && !self->warned)
        g_warning("%s: %s", name, problem);
    tdad_cec_addresses_watch_fallback(self);
    self->warned = memchr(self->held, NONE, self->config.count) != NULL;
    if (self->warned && !tdad_cec_addresses_get_own(self))
        tdad_timer_start(self->retry, RETRY_WHEN_ALL_TAKEN);
    end_allocation(self);
    announce(self);
}

static uint8_t next_candidate(TdadCecAddresses *self, const Allocation *allocation)
{
    const uint8_t preferred = self->preferred[allocation->index];
    uint16_t excluded = allocation->tried;

    /* Only the TV at physical address 0.0.0.0 may take logical address 0. */
    if (tdad_cec_addresses_get_physical(self) != 0)
        excluded |= CEC_LOG_ADDR_MASK_TV;
    for (uint8_t address = 0; address < NONE; address++)
        if (self->claimants[address])
            excluded |= (uint16_t)(1U << address);

    uint16_t open = tdad_cec_type_by_code(self->config.types[allocation->index])->candidates &
                    (uint16_t)~excluded;

    if (!open)
        open = tdad_cec_addresses_get_fallbacks(self, allocation->index, excluded);
    if (open >> preferred & 1)
        return preferred;
    return open ? (uint8_t)g_bit_nth_lsf(open, -1) : NONE;
}

static void on_polled(GObject *bus, GAsyncResult *result, gpointer data);

/*
 * Polls the next candidate address, or completes the allocation. It takes ownership of
 * `allocation`.
 */
static void poll_next(Allocation *allocation)
{
    TdadCecAddresses *self = allocation->owner;

    for (; allocation->index < self->config.count; allocation->index++) {
        const uint8_t candidate = next_candidate(self, allocation);

        if (candidate == NONE)
            continue;
        allocation->candidate = candidate;
        allocation->tried |= (uint16_t)(1U << candidate);
        tdad_cec_bus_poll_async(self->bus, NULL, TDAD_CEC_URGENT, candidate, candidate, on_polled,
                                allocation);
        return;
    }
    complete(self, allocation);
    allocation_free(allocation);
}

/*
 * Polls the previously held address a second time before giving it up. Other devices know the box
 * by that address, so one false acknowledgement should not change it.
 */
static void ask_again_before_moving(Allocation *allocation)
{
    const uint16_t bit = (uint16_t)(1U << allocation->candidate);

    if (allocation->candidate != allocation->owner->preferred[allocation->index] ||
        allocation->polled_twice & bit)
        return;
    allocation->polled_twice |= bit;
    allocation->tried &= (uint16_t)~bit;
}

static void on_polled(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(Allocation) allocation = data;
    TdadCecAddresses *self = allocation->owner;
    g_autoptr(GError) error = NULL;
    bool taken;

    tdad_cec_bus_poll_finish(self->bus, result, &taken, &error);
    if (self->allocation != allocation)
        return;
    if (error) {
        /* The poll could not be sent, so try again later. Only a poll that was sent and not
         * acknowledged proves that an address is free. */
        if (!self->warned && !tdad_cec_bus_get_down_reason(self->bus))
            g_warning("%s: cannot allocate a logical address yet: %s",
                      tdad_cec_bus_get_context(self->bus)->name, error->message);
        self->warned = true;
        tdad_timer_start(self->retry, RETRY_AFTER_FAILURE);
        end_allocation(self);
        return;
    }
    if (taken)
        ask_again_before_moving(allocation);
    else if (!self->claimants[allocation->candidate])
        allocation->found[allocation->index++] = allocation->candidate;
    poll_next(g_steal_pointer(&allocation));
}

static void start_polling(TdadCecAddresses *self)
{
    Allocation *allocation = g_new0(Allocation, 1);

    allocation->owner = g_object_ref(self);
    memset(allocation->found, NONE, sizeof allocation->found);
    self->allocation = allocation;
    tdad_cec_addresses_set_pending(self, true);
    tdad_cec_addresses_apply(self);
    poll_next(allocation);
}

static bool awaits_edid(TdadCecAddresses *self)
{
    return self->edid_expected && tdad_cec_addresses_get_physical(self) == CEC_PHYS_ADDR_INVALID;
}

void tdad_cec_addresses_reallocate(TdadCecAddresses *self)
{
    const TdadState state = tdad_cec_bus_get_state(self->bus);

    if (self->allocator) {
        tdad_cec_addresses_sync_with_adapter(self);
        return;
    }
    tdad_timer_stop(self->retry);
    tdad_timer_stop(self->fallback_check);
    self->all_polled = false;
    self->allocation = NULL;
    if (self->config.fixed)
        memcpy(self->held, self->config.logical, sizeof self->held);
    else if (state == TDAD_STATE_UNREACHABLE ||
             tdad_cec_addresses_get_physical(self) == CEC_PHYS_ADDR_INVALID)
        memset(self->held, NONE, sizeof self->held);

    if (state == TDAD_STATE_STARTING || (state == TDAD_STATE_READY && awaits_edid(self))) {
        tdad_cec_addresses_set_pending(self, true);
        tdad_cec_addresses_apply(self);
    } else if (state == TDAD_STATE_UNREACHABLE ||
               tdad_cec_addresses_get_physical(self) == CEC_PHYS_ADDR_INVALID) {
        end_allocation(self);
    } else if (self->config.fixed) {
        end_allocation(self);
        announce(self);
    } else {
        start_polling(self);
    }
}

static void on_retry(gpointer data)
{
    TdadCecAddresses *self = data;

    /* While the line is down, wait; on_bus_changed() retries when it is back. */
    if (tdad_cec_bus_get_down_reason(self->bus))
        self->retry_when_up = true;
    else
        tdad_cec_addresses_reallocate(self);
}

static void on_bus_changed(TdadCecAddresses *self)
{
    const TdadState state = tdad_cec_bus_get_state(self->bus);
    const bool line_is_back = (self->retry_when_up || tdad_timer_is_running(self->retry)) &&
                              !tdad_cec_bus_get_down_reason(self->bus);

    if (state == self->bus_state && !line_is_back && !self->allocator)
        return;
    self->bus_state = state;
    self->retry_when_up = false;
    tdad_cec_addresses_reallocate(self);
}

void tdad_cec_addresses_offer_physical(TdadCecAddresses *self, uint16_t physical)
{
    const uint16_t before = tdad_cec_addresses_get_wanted_physical(self);

    self->edid_physical = physical;
    if (tdad_cec_addresses_get_wanted_physical(self) != before)
        tdad_cec_addresses_reallocate(self);
}

void tdad_cec_addresses_expect_physical(TdadCecAddresses *self, bool expected)
{
    const bool awaited = awaits_edid(self);

    self->edid_expected = expected;
    if (awaits_edid(self) != awaited)
        tdad_cec_addresses_reallocate(self);
}

/*
 * Schedules a new allocation, which moves the daemon to another address if the conflict persists.
 */
static void on_conflict(TdadCecAddresses *self, guint address)
{
    if (!self->config.fixed && tdad_cec_addresses_get_own(self) >> address & 1 &&
        !tdad_timer_is_running(self->retry))
        tdad_timer_start(self->retry, RETRY_AFTER_FAILURE);
}

void tdad_cec_addresses_configure(TdadCecAddresses *self, const TdadCecAddressConfig *config)
{
    const TdadCecAddressConfig *old = &self->config;
    const bool same_types =
        old->count == config->count && memcmp(old->types, config->types, config->count) == 0;

    if (same_types && old->fixed == config->fixed && old->physical == config->physical &&
        memcmp(old->logical, config->logical, config->count) == 0) {
        self->config.backup_allowed = config->backup_allowed;
        return;
    }
    if (!same_types)
        memset(self->held, NONE, sizeof self->held);
    self->config = *config;
    tdad_cec_addresses_reallocate(self);
}

static void finalize(GObject *object)
{
    TdadCecAddresses *self = TDAD_CEC_ADDRESSES(object);

    for (size_t i = 0; i < G_N_ELEMENTS(self->claimants); i++)
        g_clear_object(&self->claimants[i]);
    tdad_timer_free(self->retry);
    tdad_timer_free(self->fallback_check);
    g_object_unref(self->bus);
    G_OBJECT_CLASS(tdad_cec_addresses_parent_class)->finalize(object);
}

static void tdad_cec_addresses_class_init(TdadCecAddressesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "announcing", 0);
    TDAD_SIGNAL_NEW(class, "announced", 0);
}

static void tdad_cec_addresses_init(TdadCecAddresses *self)
{
    self->edid_physical = self->grant.physical = CEC_PHYS_ADDR_INVALID;
    memset(self->held, NONE, sizeof self->held);
    memset(self->preferred, NONE, sizeof self->preferred);
}

TdadCecAddresses *tdad_cec_addresses_new(TdadCecBus *bus, const TdadCecAddressConfig *config)
{
    TdadCecAddresses *self = g_object_new(TDAD_TYPE_CEC_ADDRESSES, NULL);

    self->bus = g_object_ref(bus);
    self->config = *config;
    self->bus_state = tdad_cec_bus_get_state(bus);
    if (tdad_cec_adapter_allocates(tdad_cec_bus_get_adapter(bus)))
        self->allocator = tdad_cec_bus_get_adapter(bus);
    self->retry = tdad_timer_new(tdad_cec_bus_get_context(bus)->clock, on_retry, self);
    self->fallback_check = tdad_timer_new(tdad_cec_bus_get_context(bus)->clock,
                                          tdad_cec_addresses_check_fallback, self);
    TDAD_LISTEN(bus, "changed", on_bus_changed, self);
    TDAD_LISTEN(bus, "conflict", on_conflict, self);
    tdad_cec_addresses_reallocate(self);
    return self;
}
