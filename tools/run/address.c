/* Finds a logical address for the adapter's configuration, and keeps it across reconnections. */
#include "address.h"

#include <errno.h>
#include <string.h>

#include "configuration.h"
#include "handles.h"
#include "receive.h"
#include "transmit.h"
#include "uplink.h"
#include "worker.h"

#define CONFIGURE_TIMEOUT (10 * RUN_SEC)
#define CLAIM_RETRY_DELAY (500 * RUN_MSEC)
#define RESERVATION_TIME (5 * RUN_SEC)

static struct {
    RunBox box;
    uint16_t physical;
    struct cec_log_addrs configuration;
    bool was_configured;
    bool is_default;

    bool searching;
    bool configuring; /* the program can see the address search; false for one after a reconnect */
    int64_t configuring_until;
    uint8_t preferred;
    uint16_t refused;
    bool claiming;
    int64_t claim_at;

    uint8_t joined;         /* the address last sent in JoinAddress, or CEC_LOG_ADDR_INVALID */
    uint16_t claimed;       /* a bit for each address that the daemon has granted */
    int64_t reserved_until; /* claims that came from the program's polls are kept until then */
} state = {
    .box.primary = CEC_LOG_ADDR_UNREGISTERED,
    .physical = CEC_PHYS_ADDR_INVALID,
    .configuration = RUN_NO_CONFIGURATION,
    .joined = CEC_LOG_ADDR_INVALID,
};

static uint16_t bit(uint8_t address)
{
    return (uint16_t)(address <= CEC_LOG_ADDR_UNREGISTERED ? 1U << address : 0);
}

RunBox *run_address_get_box(void)
{
    return &state.box;
}

uint16_t run_address_get_physical(void)
{
    return state.physical;
}

const struct cec_log_addrs *run_address_get_configuration(void)
{
    return &state.configuration;
}

bool run_address_is_configuring(void)
{
    return state.configuring;
}

bool run_address_is_own(uint8_t address)
{
    return state.configuration.log_addr_mask & bit(address);
}

bool run_address_can_send(void)
{
    return run_uplink_is_up() && !state.searching;
}

/*
 * Queues a state-change event for every handle. If a handle has not read its initial-state event
 * yet, the default configuration is reported as part of that initial state.
 */
static void report_state(void)
{
    for (RunHandle *handle = NULL; (handle = run_handles_next(handle));)
        run_handle_report_state(handle, state.physical, state.configuration.log_addr_mask,
                                state.is_default && state.configuring
                                    ? handle->state_change.flags & CEC_EVENT_FL_INITIAL_STATE
                                    : 0);
}

static void set_address(uint8_t address)
{
    if (state.configuration.log_addr[0] == address)
        return;
    state.configuration.log_addr[0] = address;
    state.configuration.log_addr_mask = bit(address);
    run_transmit_abort_all();
    report_state();
}

static void end_search(void)
{
    state.searching = state.configuring = false;
    run_changed();
}

static void begin_search(bool visible)
{
    if (!state.configuration.num_log_addrs || state.physical == CEC_PHYS_ADDR_INVALID)
        return;
    state.searching = true;
    state.configuring |= visible;
    state.configuring_until = run_now() + CONFIGURE_TIMEOUT;
    state.refused = 0;
    state.claim_at = 0;
}

static void settle_on(uint8_t address)
{
    if (address == CEC_LOG_ADDR_INVALID &&
        state.configuration.flags & CEC_LOG_ADDRS_FL_ALLOW_UNREG_FALLBACK)
        address = CEC_LOG_ADDR_UNREGISTERED;
    set_address(address);
    end_search();
    if (address >= CEC_LOG_ADDR_UNREGISTERED)
        return;
    state.preferred = address;
    state.reserved_until = 0;
    if (!run_uplink_shares())
        run_announce_address();
}

static uint8_t choose_address(void)
{
    const uint16_t all = run_configuration_candidates(&state.configuration, state.physical);
    uint16_t usable = all & ~state.refused;

    if (usable & bit(state.preferred))
        return state.preferred;
    /* The program could share the daemon's address under any number. The daemon's own number, or
     * else one that no other device has, needs the least translation. */
    if (run_uplink_shares() && usable & bit(state.box.primary))
        return state.box.primary;
    if (run_uplink_shares() && usable & ~state.box.others)
        usable &= (uint16_t)~state.box.others;
    return usable ? (uint8_t)__builtin_ctz(usable) : CEC_LOG_ADDR_INVALID;
}

static void search(void)
{
    const uint8_t address = choose_address();

    if (run_uplink_shares() || address >= CEC_LOG_ADDR_UNREGISTERED ||
        state.claimed & bit(address)) {
        settle_on(address);
        return;
    }
    if (state.configuring && run_now() >= state.configuring_until) {
        state.configuring = false;
        run_changed();
    }
    if (state.configuring)
        run_worker_schedule(state.configuring_until);
    if (run_now() < state.claim_at) {
        run_worker_schedule(state.claim_at);
    } else if (run_uplink_is_up() && !state.claiming) {
        state.claiming = true;
        run_uplink_claim(address, 0);
    }
}

static void release_unused_claims(void)
{
    const uint16_t unused = state.claimed & ~state.configuration.log_addr_mask;

    if (unused && run_now() < state.reserved_until) {
        run_worker_schedule(state.reserved_until);
        return;
    }
    state.claimed &= (uint16_t)~unused;
    for (uint8_t address = 0; address < CEC_LOG_ADDR_UNREGISTERED; address++)
        if (unused & bit(address))
            run_uplink_release(address);
}

void run_address_advance(void)
{
    uint8_t believed;

    if (state.searching)
        search();
    if (!run_address_can_send())
        return;
    release_unused_claims();
    believed = state.configuration.log_addr_mask ? state.configuration.log_addr[0]
                                                 : CEC_LOG_ADDR_UNREGISTERED;
    if (run_uplink_shares() && state.joined != believed) {
        state.joined = believed;
        run_uplink_join(believed);
    }
}

int run_address_configure(struct cec_log_addrs *wanted)
{
    /*
     * libCEC passes the address that it has found to be free in log_addr[0], and never checks which
     * address it actually gets.
     */
    const uint8_t named = wanted->log_addr[0];

    if (wanted->num_log_addrs && !run_configuration_check(wanted))
        return EINVAL;
    state.was_configured = true;
    state.is_default = false;
    end_search();
    set_address(CEC_LOG_ADDR_INVALID);
    state.configuration =
        wanted->num_log_addrs ? *wanted : (struct cec_log_addrs)RUN_NO_CONFIGURATION;
    state.preferred = named;
    begin_search(true);
    return 0;
}

void run_address_configure_by_default(void)
{
    struct cec_log_addrs wanted;

    if (state.was_configured)
        return;
    run_configuration_init(&wanted,
                           run_uplink_shares() ? state.box.primary : CEC_LOG_ADDR_UNREGISTERED,
                           state.box.name);
    run_address_configure(&wanted);
    state.is_default = true;
}

bool run_address_is_default(void)
{
    return state.is_default;
}

bool run_address_probe(uint8_t address, uint32_t sequence)
{
    if (run_uplink_shares() ? address == state.box.primary : state.claimed & bit(address)) {
        run_transmit_finish(sequence, CEC_TX_STATUS_NACK, run_now());
        return true;
    }
    /*
     * Claim the address instead of polling it, so that two programs cannot both be told that the
     * address is free.
     */
    if (!run_uplink_shares())
        run_uplink_claim(address, sequence);
    return !run_uplink_shares();
}

void run_address_finish_claim(uint8_t address, uint32_t sequence, const char *result,
                              const char *problem)
{
    const bool granted = strcmp(result, "ok") == 0;
    const bool impossible =
        strcmp(result, "NotSupported") == 0 || strcmp(result, "LimitExceeded") == 0;
    const bool refused = impossible || strcmp(result, "AddressInUse") == 0;

    if (impossible)
        run_uplink_warn(problem, "without --own-address, the program shares the daemon's address");
    if (granted)
        state.claimed |= bit(address);
    if (sequence) {
        state.reserved_until = run_now() + RESERVATION_TIME;
        run_transmit_finish(sequence,
                            granted   ? CEC_TX_STATUS_NACK
                            : refused ? CEC_TX_STATUS_OK
                                      : CEC_TX_STATUS_ERROR,
                            run_now());
        return;
    }
    state.claiming = false;
    if (refused)
        state.refused |= bit(address);
    else if (!granted)
        state.claim_at = run_now() + CLAIM_RETRY_DELAY;
}

void run_address_set_physical(uint16_t physical)
{
    if (physical == state.physical)
        return;
    state.physical = physical;
    end_search();
    if (state.configuration.log_addr_mask)
        set_address(CEC_LOG_ADDR_INVALID);
    else
        report_state();
    begin_search(true);
}

void run_address_keep_claims(uint16_t mask)
{
    if (state.claimed & ~mask & state.configuration.log_addr_mask)
        begin_search(false);
    state.claimed &= mask;
}

void run_address_lose_link(void)
{
    state.claiming = false;
    state.joined = CEC_LOG_ADDR_INVALID;
    state.claimed = 0;
    if (!state.searching)
        begin_search(false);
}
