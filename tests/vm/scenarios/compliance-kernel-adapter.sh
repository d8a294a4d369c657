# shellcheck shell=bash
# cec-compliance finds no fault in the daemon on a kernel adapter: Linux's driver at both ends.
on_request
own_boot
time_limit 400

scenario() {
    # shellcheck source=tests/vm/guest/compliance.sh
    . /rig/source/tests/vm/guest/compliance.sh
    start_simulator --model tda9950
    attach_driver box
    set_driver_address box 1.0.0.0
    test_compliance 1.4 Bus= InterruptLine= PhysicalAddress= Adapter="$(driver_device box)"
}
