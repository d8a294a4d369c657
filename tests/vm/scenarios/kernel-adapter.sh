# shellcheck shell=bash
# The daemon works on a kernel CEC adapter, which is Linux's tda9950 driver on the box's chip.
programs tdactl
packages socat
time_limit 180

ON_ADAPTER=(Bus= InterruptLine= PhysicalAddress= Adapter=/dev/cec0 AutoScan=no)

waits_for_the_adapter() {
    wait_for_property Device1 State '"unreachable"'
    mentions 'cannot open /dev/cec0' property Device1 Problem
    attach_driver box
    wait_for_property Device1 State '"ready"'
    prints '"kernel"' property Device1 Model
}

wakes_the_tv_with_no_address() {
    prints 65535 property Cec1 PhysicalAddress
    call Cec1 Transmit ay 2 0xf0 0x04
    wait_until prints on sim tv.power
}

follows_the_kernels_address() {
    set_driver_address box 2.0.0.0
    wait_for_property Cec1 LogicalAddresses "1 4"
    prints 8192 property Cec1 PhysicalAddress
    set_driver_address box 1.0.0.0
    wait_for_property Cec1 PhysicalAddress 4096
    tv_answers
}

carries_messages_and_keys() {
    watch_signals signals
    prints "b true" call Cec1 Poll y 5
    prints "b false" call Cec1 Poll y 8
    ctl input take
    sim press.tv=1
    wait_until logged signals '"cec","KEY_UP","released"'
    sim send=04:46
    wait_until mentions '40:47:4d:65:64:69:61' sim wire.log
}

claim() {
    printf '{"method":"org.tdad.Cec.ClaimAddress","parameters":{"address":%d}}\0' "$1"
}

claim_and_stay() {
    exec socat - "UNIX-CONNECT:$(daemon_socket)" < <(claim "$1" && exec sleep 600)
}

takes_claims() {
    mentions 'one playback address at most' fails call Cec1 ClaimAddress y 8
    mentions 'first free address' fails call Cec1 ClaimAddress y 6
    start claimant claim_and_stay 3
    wait_until logged claimant '{}'
    wait_for_property Cec1 ClaimedAddresses "1 3"
    sim send=03:8f
    wait_until mentions '03:8f ok' sim wire.log
    tv_answers
    stop claimant || true
    wait_for_property Cec1 ClaimedAddresses 0
    wait_until tv_answers
}

keeps_a_second_daemon_out() {
    DAEMON=second launch_daemon "${ON_ADAPTER[@]}"
    DAEMON=second wait_until mentions 'exclusive use' property Device1 Problem
    DAEMON=second stop_daemon
    tv_answers
}

survives_removal() {
    detach_driver box
    wait_for_property Device1 State '"unreachable"'
    fails call Cec1 Transmit ay 2 0xf0 0x04
    attach_driver box
    set_driver_address box 1.0.0.0
    wait_for_property Cec1 LogicalAddresses "1 4"
    tv_answers
}

# The TV obeys Standby and then answers nothing, so the action lasts until hot plug drops.
powers_off_without_hot_plug() {
    sim tv.power=on tv.silent=yes clear=logs
    start power ctl power off
    wait_until mentions '40:36 ok' sim wire.log
    set_driver_address box f.f.f.f
    finish power
    sim tv.power=standby tv.silent=no
}

wakes_while_the_addresses_return() {
    prints 65535 property Cec1 PhysicalAddress
    sim tv.ignore-wake=1 clear=logs
    start power ctl power on
    wait_until mentions 'f0:04 ok' sim wire.log
    set_driver_address box 1.0.0.0
    finish power
    prints on sim tv.power
}

# replug SETTING...: makes the kernel allocate logical addresses again, with these simulator
# settings.
replug() {
    set_driver_address box f.f.f.f
    wait_for_property Cec1 LogicalAddresses 0
    sim "$@" clear=logs
    set_driver_address box 1.0.0.0
}

takes_an_address_that_comes_free() {
    replug wire.strangers=1+2+3+4+6+7+8+9+10+11+12+13+14
    wait_until mentions 'ff:84:10:00' sim wire.log
    mentions 'problem +cec +other devices hold every address' fails ctl doctor
    sim wire.strangers=none
    wait_for_property Cec1 LogicalAddresses "1 4"
}

speaks_version_2() {
    sim clear=logs
    start_daemon "${ON_ADAPTER[@]}" CecVersion=2.0
    wait_for_property Cec1 LogicalAddresses "1 4"
    tv_answers
    prints 1 grep -c '4f:a6:06:10:5f:10' <(sim wire.log)
    watch_signals version-2
    sim send=0f:90:01
    wait_until logged version-2 '"MessageReceived".*\[15,144,1\]'
    stop_daemon
}

holds_one_address() {
    attach_one_address_driver box
    mentions 'Available Logical Addresses *: 1' cec-ctl --device /dev/cec0
    detach_driver box
}

gives_its_address_up() {
    stop_daemon
    mentions 'Logical Address Mask *: 0x0000' cec-ctl --device /dev/cec0
}

scenario() {
    start_simulator --model tda9950
    launch_daemon "${ON_ADAPTER[@]}"
    check "an adapter that comes late is picked up" waits_for_the_adapter
    check "f0:04 is sent with no physical address" wakes_the_tv_with_no_address
    check "the kernel's physical address is followed" follows_the_kernels_address
    check "polls, actions, keys and replies work" carries_messages_and_keys
    check "claims follow the kernel's rules and end with their client" takes_claims
    check "a second daemon is kept out" keeps_a_second_daemon_out
    check "the adapter may go and return" survives_removal
    check "power off succeeds when hot plug drops" powers_off_without_hot_plug
    check "a wake succeeds when the addresses return" wakes_while_the_addresses_return
    check "after the fallback to 15, a free address is taken" takes_an_address_that_comes_free
    check "the daemon gives its address up at exit" gives_its_address_up
    check "with CEC 2.0, features are announced once and power reports arrive" speaks_version_2
    detach_driver box
    check "the driver can stand in for an adapter with one address" holds_one_address
}
