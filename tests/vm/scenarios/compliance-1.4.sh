# shellcheck shell=bash
# cec-compliance finds no fault in the daemon as a CEC 1.4 playback device.
# This scenario also covers counted reads; the other compliance scenarios use the default reads.
own_boot
time_limit 400

scenario() {
    # shellcheck source=tests/vm/guest/compliance.sh
    . /rig/source/tests/vm/guest/compliance.sh
    test_compliance 1.4 CountedReads=yes
    check "CEC 1.4: Menu Request is supported" supports "Menu Request"
}
