/* Hands each request to the service that its selector names. */
#include "sim/chip/chip-private.h"

static void (*const tda9951_services[])(SimChip *chip, const SimFrame *request) = {
    [VFD_REQ] = sim_display_request,
    [RTC_REQ] = sim_rtc_request,
    [SBY_REQ] = sim_standby_request,
    [KEY_REQ] = sim_keypad_request,
};

void sim_services_request(SimChip *chip, const SimFrame *request)
{
    const uint8_t selector = request->bytes[FRAME_SELECTOR];
    const bool off = chip->readings.off_before_bad_request && !sim_chip_runs(chip, CCR_CEC);
    const bool switched_on = chip->registers.ccr & CCR_CEC;

    if ((!switched_on && chip->readings.while_off == OFF_IGNORES) ||
        !sim_mailbox_admit(chip->mailbox, selector))
        return;
    if (!switched_on && chip->readings.while_off == OFF_REFUSES) {
        sim_mailbox_confirm(chip->mailbox, SIM_FRAME(CEC_CNF, RESULT_OFF));
    } else if (selector == CEC_REQ) {
        sim_cec_request(chip, request);
    } else if (chip->model == SIM_TDA9951 && selector < G_N_ELEMENTS(tda9951_services) &&
               tda9951_services[selector]) {
        tda9951_services[selector](chip, request);
    } else {
        /*
         * An RTC request to a TDA9950 is allowed, as it is the only way to tell the models apart.
         */
        if (selector != RTC_REQ)
            SIM_VIOLATION(chip, "a request with the unused selector %02Xh", selector);
        sim_mailbox_confirm(chip->mailbox,
                            SIM_FRAME(CEC_CNF, off ? RESULT_OFF : RESULT_BAD_REQUEST));
    }
}
