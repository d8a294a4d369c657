# shellcheck shell=bash
# cec-compliance finds no fault in the daemon as a CEC 2.0 playback device.
on_request
own_boot
time_limit 400

# cec-compliance warns of any CEC 2.0 device that answers Menu Request, which 2.0 deprecates. The
# daemon therefore answers it only to older devices, so here the TV becomes one.
answers_an_older_tv() {
    tv_ctl --tv --cec-version-1.4
    call Cec1 Scan
    mentions 'menu-state: activated' tv_ctl --to 4 --menu-request menu-req=query
}

scenario() {
    # shellcheck source=tests/vm/guest/compliance.sh
    . /rig/source/tests/vm/guest/compliance.sh
    test_compliance 2.0
    check "CEC 2.0: Give Features is supported" supports "Give Device Features"
    check "CEC 2.0: Menu Request is supported for a CEC 1.4 TV" answers_an_older_tv
}
