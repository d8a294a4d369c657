# shellcheck shell=bash
# Keys of the simulated remote, panel and TV come out of /dev/input/eventN, as evtest sees them.
packages evtest ir-keytable
programs tdactl

settings=(Uinput=yes 'Keymaps=hauppauge, rc6-tv' PanelKey1=KEY_UP PanelKey2=BTN_LEFT)

keyboard() {
    local name
    name=$(grep -lx 'tdad hdmi0' /sys/class/input/event*/device/name) || return
    name=${name%/device/name}
    echo "/dev/input/${name##*/}"
}

# Prints the values that evtest has seen for a key, as one string: 1 pressed, 2 repeated, 0
# released.
values_of() {
    sed -n "s/^Event:.*($1), value //p" "$RIG_DIR/evtest.log" | tr -d '\n'
    echo
}

listen() {
    [ ! -e "$RIG_DIR/evtest.pid" ] || stop evtest || true
    start evtest evtest "$(keyboard)"
    wait_until logged evtest '^Testing'
}

appears_late() {
    wait_until logged daemon 'no virtual keyboard'
    modprobe -a uinput evdev
    wait_until keyboard
    listen
    logged evtest KEY_VOLUMEUP
    logged evtest BTN_LEFT
    fails logged evtest 'BTN_TOUCH|BTN_SOUTH|Key repeat'
}

# taps SETTING KEY: the simulator setting gives one press and one release of KEY, and no other key.
taps() {
    listen
    sim "$1"
    wait_until prints 10 values_of "$2"
    prints 2 grep -c '^Event:.*EV_KEY' "$RIG_DIR/evtest.log"
}

repeats_as_the_stream_does() {
    local repeats
    watch_signals signals
    listen
    sim press.rc5=30,16,1500
    wait_until logged signals '"KEY_VOLUMEUP","released"'
    repeats=$(grep '"KEY_VOLUMEUP","repeated"' "$RIG_DIR/signals.log" | sed 's/.*/2/' | tr -d '\n')
    [ ${#repeats} -ge 5 ]
    wait_until prints "1${repeats}0" values_of KEY_VOLUMEUP
}

stays_down_for_both_sources() {
    listen
    sim press.panel=1,3000
    wait_until mentions '^1' values_of KEY_UP
    sim press.rc5=30,20
    wait_until logged signals '"panel","KEY_UP","released"'
    logged signals '"infrared","KEY_UP","released"'
    wait_until mentions '^12+0$' values_of KEY_UP
}

comes_up_in_standby() {
    listen
    sim press.panel=1,3600000
    wait_until mentions '^1' values_of KEY_UP
    sim chip.standby=yes
    wait_until mentions '^12*0$' values_of KEY_UP
}

reload_keeps_or_removes_it() {
    local before
    before=$(readlink -f "/sys/class/input/$(basename "$(keyboard)")")
    print_config "${settings[@]}" PanelKey3=KEY_F3 >daemon.conf
    kill -HUP "$(pid_of daemon)"
    wait_until mentions KEY_F3 property Panel1 KeyNames
    [ -d "$before" ]
    print_config >daemon.conf
    kill -HUP "$(pid_of daemon)"
    wait_until fails keyboard
}

learned_keymap_suits_ir_keytable() {
    start learn tdactl --socket "$(daemon_socket)" learn learned.toml KEY_UP KEY_OK
    wait_until logged learn 'Press KEY_UP'
    sim press.rc5=3,100
    wait_until logged learn 'Press KEY_OK'
    sim press.rc6=200,200
    finish learn
    prints '' ir-keytable --test-keymap learned.toml
}

scenario() {
    modprobe -r uinput
    start_simulator
    start_daemon "${settings[@]}"
    check "the keyboard appears once uinput is loaded, with no autorepeat" appears_late
    check "an RC5 button of Debian's keymap is the right key" taps press.rc5=30,37 KEY_OK
    check "an RC6 button is the right key" taps press.rc6=0,109 KEY_RED
    check "a panel key that is named as a button is the right key" taps press.panel=2 BTN_LEFT
    call Cec1 TakeInput
    check "a key of the TV's remote is the right key" taps press.tv=2 KEY_DOWN
    check "a held button repeats as often as on Input1" repeats_as_the_stream_does
    check "a key that two sources hold is released with the last" stays_down_for_both_sources
    check "ir-keytable accepts what tdactl learns" learned_keymap_suits_ir_keytable
    check "a held key is released in Standby" comes_up_in_standby
    check "a reload keeps the keyboard, unless it is switched off" reload_keeps_or_removes_it
    check "the daemon exits with 0" stop_daemon
}
