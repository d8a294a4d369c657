# shellcheck shell=bash
# The packaged units of tdad-mqtt and `tdactl rules` work under systemd, set up as their guides say.
roots systemd
packages acl libpam-systemd mosquitto mosquitto-clients openssl tzdata
on_request
time_limit 300

password='two words'
login=(-h 127.0.0.1 -u operator -P secret)
own_rules=/home/member/.config/tdad/rules.conf

prepare() {
    # Other scenarios boot the same root, and need no broker.
    tests/vm/debian13 exec systemctl --quiet disable mosquitto
    tests/vm/package --mqtt "$RIG_WORK"
}

# The broker takes passwords on port 1883, and client certificates on port 8883. Each of the two
# certificates is self-signed, so it is also the authority that the other side trusts.
start_broker() {
    local name folder=/etc/mosquitto
    for name in localhost den; do
        openssl req -quiet -x509 -newkey ed25519 -noenc -subj "/CN=$name" \
            -keyout "$folder/$name.key" -out "$folder/$name.crt"
    done
    mosquitto_passwd -c -b $folder/users operator secret
    mosquitto_passwd -b $folder/users den "$password"
    chown mosquitto: $folder/{users,localhost.key}
    printf '%s\n' 'allow_anonymous false' "password_file $folder/users" \
        'acl_file /rig/source/docs/examples/mosquitto.acl' 'listener 1883 127.0.0.1' \
        'listener 8883 127.0.0.1' "certfile $folder/localhost.crt" "keyfile $folder/localhost.key" \
        "cafile $folder/den.crt" 'require_certificate true' 'use_identity_as_username true' \
        >$folder/conf.d/test.conf
    systemctl start mosquitto
}

# has_logged COUNT PATTERN UNIT: that many lines match. UNIT is a system unit's name, or "user".
has_logged() {
    local match=_SYSTEMD_UNIT=$3.service
    [ "$3" != user ] || match=_SYSTEMD_USER_UNIT=tdad-rules.service
    prints "$1" grep -cE "$2" <(journalctl --no-pager --quiet --output cat "$match")
}

# restart_bridge SETTING...
restart_bridge() {
    printf '%s\n' '[MQTT]' Name=den Discovery=no "$@" >/etc/tdad/mqtt.conf
    systemctl restart tdad-mqtt
}

# wait_for_topic TOPIC PAYLOAD
wait_for_topic() {
    wait_until prints "$2" mosquitto_sub "${login[@]}" -t "tdad/den/$1" -C 1 -W 2
}

bridge_switches_the_tv() {
    wait_for_topic availability online
    wait_for_topic hdmi0/tv/power OFF
    mosquitto_pub "${login[@]}" -t tdad/den/hdmi0/tv/power/set -m ON
    wait_for_topic hdmi0/tv/power ON
    prints on sim tv.power
    mosquitto_pub "${login[@]}" -t tdad/den/hdmi0/tv/power/set -m OFF
    wait_for_topic hdmi0/tv/power OFF
    prints standby sim tv.power
}

bridge_waits_for_its_file() {
    dpkg --force-unsafe-io --install /rig/work/tdad-mqtt.deb
    prints enabled systemctl is-enabled tdad-mqtt
    prints inactive service_property ActiveState tdad-mqtt
}

bridge_stops_on_a_bad_file() {
    restart_bridge Brokr=localhost
    wait_until systemctl is-failed tdad-mqtt
    prints 0 service_property NRestarts tdad-mqtt
    wait_until has_logged 1 'mqtt.conf:4: .*Brokr' tdad-mqtt
}

bridge_starts_without_credentials() {
    restart_bridge Broker=localhost Username=den
    wait_until has_logged 1 'it has refused the login' tdad-mqtt
}

bridge_uses_a_password() {
    install -D -m 600 /dev/null /etc/credstore/tdad-mqtt.password
    echo "$password" >/etc/credstore/tdad-mqtt.password
    systemctl restart tdad-mqtt
    bridge_switches_the_tv
    fails mentions "$password" journalctl --no-pager
}

bridge_uses_a_certificate() {
    systemctl stop tdad-mqtt
    wait_for_topic availability offline
    rm /etc/credstore/tdad-mqtt.password
    install -m 600 /etc/mosquitto/den.key /etc/credstore/tdad-mqtt.key
    restart_bridge Broker=localhost CaFile=/etc/mosquitto/localhost.crt CertificateFile=/etc/mosquitto/den.crt
    bridge_switches_the_tv
    wait_until has_logged 1 'connected to the broker at localhost, port 8883' tdad-mqtt
}

bridge_returns_after_a_kill() {
    systemctl kill --signal KILL tdad-mqtt
    wait_until prints 1 service_property NRestarts tdad-mqtt
    bridge_switches_the_tv
}

# control system|user ARGUMENT...: systemctl on the system's manager, or on the member's.
control() {
    if [ "$1" = system ]; then
        systemctl "${@:2}"
    else
        as member env XDG_RUNTIME_DIR="/run/user/$(id -u member)" systemctl --user "${@:2}"
    fi
}

# print_rules KEY INPUT: the key selects that input of the TV, and has its name written to a file
# in the working folder and to the journal.
print_rules() {
    cat <<END
[Rule input]
When=Key name=$1 state=pressed
Do=input switch hdmi$2
[Rule record]
When=Key name=$1 state=pressed
Run=sh -c 'echo "\$TDAD_NAME" >key && logger -- "\$TDAD_RULE has seen \$TDAD_NAME"'
END
}

# rules_fire system|user CODE KEY INPUT: the TV sends the key with that CEC code.
rules_fire() {
    local record=/var/lib/tdad-rules/key
    [ "$1" = system ] || record=/home/member/key
    rm -f $record
    sim tv.power=on tv.input=1.0.0.0
    sim "send=04:44:$2" send=04:45
    wait_until prints "$4.0.0.0" sim tv.input
    wait_until prints "$3" cat $record
    wait_until mentions "record has seen $3" journalctl --no-pager
}

system_rules_start() {
    prints inactive service_property ActiveState tdad-rules
    print_rules KEY_BLUE 2 >/etc/tdad/rules.conf
    systemctl enable --now tdad-rules
    wait_until has_logged 1 'Listening to tdad' tdad-rules
    rules_fire system 71 KEY_BLUE 2
    fails prints 0 stat -c %u /var/lib/tdad-rules/key
}

user_rules_start() {
    useradd --create-home --user-group --groups tdad member
    loginctl enable-linger member
    wait_until systemctl is-active "user@$(id -u member)"
    as member mkdir -p "${own_rules%/*}"
    print_rules KEY_GREEN 3 | as member tee $own_rules
    control user enable --now tdad-rules
    wait_until has_logged 1 'Listening to tdad' user
    rules_fire user 73 KEY_GREEN 3
    prints member stat -c %U /home/member/key
}

# rules_reload system|user CODE KEY INPUT
rules_reload() {
    local file=/etc/tdad/rules.conf unit=tdad-rules
    [ "$1" = system ] || file=$own_rules unit=user
    print_rules "$3" "$4" >$file
    control "$1" reload tdad-rules
    wait_until has_logged 1 '^Reloaded 2 rules' $unit
    echo Tiemout=1s >>$file
    fails control "$1" reload tdad-rules
    wait_until has_logged 1 'rules.conf:7: .*Tiemout' $unit
    rules_fire "$@"
    print_rules "$3" "$4" >$file
}

print_clients() {
    systemctl show --property MainPID tdad-mqtt tdad-rules
    control user show --property MainPID tdad-rules
}

all_outlive_the_daemon() {
    local clients
    clients=$(print_clients)
    sim tv.power=standby
    systemctl restart tdad
    wait_until service_works
    wait_until has_logged 2 'Listening to tdad' tdad-rules
    wait_until has_logged 2 'Listening to tdad' user
    bridge_switches_the_tv
    rules_fire system 72 KEY_RED 4
    rules_fire user 74 KEY_YELLOW 2
    prints "$clients" print_clients
}

# The window is open all the time, so its command runs as soon as the rule is loaded.
hours_work_in_the_sandbox() {
    sim tv.power=standby tv.input=0.0.0.0
    printf '%s\n' '[Rule hours]' During=daily Zone=Europe/Berlin 'Do=input take' >/etc/tdad/rules.conf
    systemctl restart tdad-rules
    wait_until prints 1.0.0.0 sim tv.input
    prints on sim tv.power
}

all_stop_cleanly() {
    local unit
    systemctl stop tdad-mqtt tdad-rules
    control user stop tdad-rules
    for unit in tdad-mqtt tdad-rules; do
        prints success service_property Result $unit
    done
    prints Result=success control user show --property Result tdad-rules
    wait_for_topic availability offline
}

scenario() {
    start_simulator
    install_package
    configure_service Connector=none
    start_broker
    check "the bridge's package enables it, and it waits for its file" bridge_waits_for_its_file
    check "with a bad file, the bridge says why and is not restarted" bridge_stops_on_a_bad_file
    check "without credentials, the bridge starts and logs the broker's refusal" bridge_starts_without_credentials
    check "with a password as a credential, a command reaches the TV" bridge_uses_a_password
    check "with TLS and a key as a credential, a command reaches the TV" bridge_uses_a_certificate
    check "after SIGKILL the bridge is back" bridge_returns_after_a_kill
    check "the system's rules run a command and a program" system_rules_start
    check "a user's rules run a command and a program" user_rules_start
    check "the system's rules are reloaded, unless the file is bad" rules_reload system 72 KEY_RED 4
    check "a user's rules are reloaded, unless the file is bad" rules_reload user 74 KEY_YELLOW 2
    check "all three carry on after a restart of the daemon" all_outlive_the_daemon
    check "a rule with hours and a zone works in the sandbox" hours_work_in_the_sandbox
    check "all three stop cleanly" all_stop_cleanly
}
