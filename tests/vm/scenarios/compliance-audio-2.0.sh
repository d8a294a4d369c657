# shellcheck shell=bash
# cec-compliance finds no fault in the daemon as a CEC 2.0 audio system with ARC.
on_request
own_boot
time_limit 400

# The tests of Restore Volume Function and Mute Function expect each key to do what the other is
# named for. They pass because the daemon reports a mute key twice, at the press and after the
# release, so that each of them reads the report of the key before it.
scenario() {
    # shellcheck source=tests/vm/guest/compliance.sh
    . /rig/source/tests/vm/guest/compliance.sh
    test_audio_compliance 2.0 Arc=yes
    check "CEC 2.0: ARC is supported" supports "Initiate ARC \\(RX\\)" "Terminate ARC \\(RX\\)"
}
