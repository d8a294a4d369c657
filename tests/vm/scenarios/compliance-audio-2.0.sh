# shellcheck shell=bash
# cec-compliance finds no fault in the daemon as a CEC 2.0 audio system with ARC.
on_request
own_boot
time_limit 400

scenario() {
    # shellcheck source=tests/vm/guest/compliance.sh
    . /rig/source/tests/vm/guest/compliance.sh
    test_audio_compliance 2.0 Arc=yes
    check "CEC 2.0: ARC is supported" supports "Initiate ARC \\(RX\\)" "Terminate ARC \\(RX\\)"
}
