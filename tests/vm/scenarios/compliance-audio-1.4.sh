# shellcheck shell=bash
# cec-compliance finds no fault in the daemon as a CEC 1.4 audio system.
on_request
own_boot
time_limit 400

scenario() {
    # shellcheck source=tests/vm/guest/compliance.sh
    . /rig/source/tests/vm/guest/compliance.sh
    test_audio_compliance 1.4
}
