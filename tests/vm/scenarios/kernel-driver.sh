# shellcheck shell=bash
# Checks the test module and the simulator, with Linux's tda9950 driver on both chips and no daemon.
on_request
packages i2c-tools

box_ctl() {
    cec-ctl --device "$(driver_device box)" --skip-info "$@"
}

only_the_chip_answers() {
    mentions '^30: -- -- -- -- 34 -- -- --' i2cdetect -y -q 1
    sim chip.address=0x36
    mentions '^30: -- -- -- -- -- -- 36 --' i2cdetect -y -q 1
    sim chip.address=0x34
}

become_a_player() {
    attach_driver box
    set_driver_address box 2.1.0.0
    box_ctl --playback --osd-name Player
    mentions 'phys-addr: 2\.1\.0\.0' tv_ctl --to 4 --give-physical-addr
    mentions 'name: Player' tv_ctl --to 4 --give-osd-name
}

reading_a_frame_takes_three_transfers() {
    sim clear=logs
    tv_ctl --to 15 --standby
    wait_until mentions 'write 07 read 04:81:0f:36' sim box-bus.log
    prints $'3\n30' sim box-bus.transfers box-bus.bytes
}

the_driver_can_leave_and_return() {
    stop_kernel_tv
    fails driver_device tv
    start_kernel_tv --osd-name Back
    mentions 'name: Back' box_ctl --to 0 --give-osd-name
}

scenario() {
    start_simulator --model tda9950
    check "the chip answers at its address and no other" only_the_chip_answers
    start_kernel_tv
    check "the driver claims an address and answers the TV" become_a_player
    check "the driver reads a frame in 3 transfers and 30 bytes" reading_a_frame_takes_three_transfers
    check "the driver can leave and return" the_driver_can_leave_and_return
}
