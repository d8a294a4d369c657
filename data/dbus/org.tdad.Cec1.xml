<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- Sends and receives HDMI-CEC messages, and controls the TV and other CEC devices. "The box" is
       the machine that tdad runs on. A `message` is a whole CEC frame of 1 to 16 bytes: a header
       byte with the sender's logical address in its high four bits and the destination's in its low
       four, then the opcode and its operands. Logical address 0 is the TV, 5 is the amplifier, and
       15 means broadcast as a destination and unregistered as a sender. A method that sends a
       message fails with `NotAcknowledged` if no device has the destination address. -->
  <interface name="org.tdad.Cec1">
    <!-- The logical addresses that the daemon has allocated for the box and answers messages for.
         The first is the primary address. The list is empty while the box has no address. -->
    <property name="LogicalAddresses" type="ay" access="read"/>

    <!-- The box's device types from the configuration key `DeviceTypes`, such as `playback`. The
         daemon tries to hold one logical address for each. -->
    <property name="DeviceTypes" type="as" access="read"/>

    <!-- A message that says that other devices hold every logical address of one of the box's
         device types, and which address the box uses instead, if any. It is empty if there is no
         such problem. -->
    <property name="AddressProblem" type="s" access="read"/>

    <!-- The logical addresses that clients have claimed with ClaimAddress. -->
    <property name="ClaimedAddresses" type="ay" access="read"/>

    <!-- The number of clients that have joined the daemon's logical address with JoinAddress. -->
    <property name="JoinedClients" type="u" access="read"/>

    <!-- The box's physical address, which is its position in the tree of HDMI connections. Each hex
         digit is one part: 0x1000 is 1.0.0.0, the TV's first input. It is 0xffff while the address
         is unknown. -->
    <property name="PhysicalAddress" type="q" access="read"/>

    <!-- Whether the box is the active source, that is, the device whose picture the TV shows. The
         daemon infers this from CEC messages. -->
    <property name="IsActiveSource" type="b" access="read"/>

    <!-- The physical address of the device whose picture the TV shows, or 0xffff if the TV is off
         or the address is unknown. -->
    <property name="ActiveSource" type="q" access="read"/>

    <!-- The name that the TV shows for the box in its menus. -->
    <property name="OsdName" type="s" access="read"/>

    <!-- The power status that the box reports to other CEC devices: `on`, `standby`, `to-on` or
         `to-standby`. It switches nothing off: the daemon answers messages in every status. It is
         unrelated to a TDA9951's Standby (see Standby1). -->
    <property name="PowerStatus" type="s" access="read">
      <annotation name="org.tdad.Values" value="on standby to-on to-standby"/>
    </property>

    <!-- The playback state that the box reports to other CEC devices: `play`, `record`,
         `play-reverse`, `still`, `slow`, `slow-reverse`, `fast-forward`, `fast-reverse`,
         `no-media`, `stop`, `skip-forward`, `skip-reverse`, `search-forward`, `search-reverse` or
         `other`. -->
    <property name="DeckStatus" type="s" access="read">
      <annotation name="org.tdad.Values"
        value="play record play-reverse still slow slow-reverse fast-forward fast-reverse no-media
          stop skip-forward skip-reverse search-forward search-reverse other"/>
    </property>

    <!-- Whether the box reports that it is showing a menu. Some TVs forward the keys of their
         remote only while this is true. -->
    <property name="MenuActive" type="b" access="read"/>

    <!-- The language of the TV's menus, as an ISO 639-2 code such as `eng`. It is empty until the
         TV has reported its language. -->
    <property name="MenuLanguage" type="s" access="read"/>

    <!-- Whether the amplifier is in system audio mode, in which it plays the sound in place of the
         TV: `on`, `off`, or `unknown` while no amplifier has reported its mode. QuerySystemAudio
         asks for the mode. If the
         box is the amplifier, this is the box's own mode. -->
    <property name="SystemAudio" type="s" access="read">
      <annotation name="org.tdad.Values" value="on off unknown"/>
    </property>

    <!-- The volume that the box reports as an amplifier, from 0 to 100. It is 20 until
         SetAudioStatus is called or a device changes it. -->
    <property name="BoxVolume" type="y" access="read"/>

    <!-- Whether the box reports, as an amplifier, that its sound is muted. -->
    <property name="BoxMuted" type="b" access="read"/>

    <!-- Whether the TV has confirmed that it sends its sound to the box on the Audio Return
         Channel. That needs `Arc=yes`. -->
    <property name="ArcActive" type="b" access="read"/>

    <!-- The opcodes that clients have claimed with ClaimOpcode. -->
    <property name="ClaimedOpcodes" type="ay" access="read"/>

    <!-- The TV vendor whose workarounds the daemon is applying, such as `LG`. It is empty if there
         is none. -->
    <property name="Quirks" type="s" access="read"/>

    <!-- The known devices on the CEC bus, including the box, sorted by logical address. Each record
         has the logical `address`, and `own`, which is true for an address in LogicalAddresses. The
         other fields appear once the daemon has learned them: `type` (`tv`, `recording`, `tuner`,
         `playback`, `audio`, `switch` or `processor`), `physicalAddress`, `osdName` (with control
         characters and invalid UTF-8 escaped, as in `\xNN`), `vendorId`, `cecVersion` (such as
         `1.4`) and `powerStatus` (with the values of PowerStatus). -->
    <property name="Devices" type="aa{sv}" access="read">
      <annotation name="org.tdad.Fields"
        value="address:y own:b type:s physicalAddress:q osdName:s vendorId:u cecVersion:s powerStatus:s"/>
    </property>

    <!-- Sends a message, and returns once it has been acknowledged. The sender in the header must
         be one of the box's logical addresses or 15; otherwise the call fails with
         `NoLogicalAddress`. The daemon serves clients in turn, and sends each client's messages in
         order. A client may have 128 messages waiting; more fail with `QueueFull`. Waiting messages
         are dropped if their client disconnects. If the call fails with `Timeout`, the message may
         or may not have been sent, and the daemon does not send it again. -->
    <method name="Transmit">
      <!-- The frame to send: 1 to 16 bytes, header first. -->
      <arg name="message" type="ay" direction="in"/>
    </method>

    <!-- Sends a message as Transmit does, and waits for the reply from its destination, or from any
         device if the message is a broadcast. Fails with `FeatureAborted` if the device answers
         with Feature Abort, and with `Timeout` if no reply arrives. Other messages can be sent
         during the wait. -->
    <method name="Request">
      <!-- The frame to send, header first. It must have an opcode. -->
      <arg name="message" type="ay" direction="in"/>
      <!-- The opcode of the expected reply, such as 0x90 for Report Power Status. -->
      <arg name="replyOpcode" type="y" direction="in"/>
      <!-- How long to wait for the reply after the message has been acknowledged, in milliseconds.
           The maximum is 60000, and 0 stands for 1000. -->
      <arg name="timeoutMsec" type="u" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
      <!-- The whole frame of the reply, header first. -->
      <arg name="reply" type="ay" direction="out"/>
    </method>

    <!-- Checks whether a logical address is in use, by sending it a polling message. -->
    <method name="Poll">
      <!-- The logical address to check, from 0 to 14. -->
      <arg name="address" type="y" direction="in"/>
      <!-- Whether a device acknowledged the poll. -->
      <arg name="present" type="b" direction="out"/>
    </method>

    <!-- Checks whether another device uses one of the box's own logical addresses. The box stops
         acknowledging the address while it polls it, so it polls at most once in 5 s, and returns
         the previous result in between. Fails with `NoLogicalAddress` if the box does not hold the
         address, and with `NotSupported` on a kernel adapter. -->
    <method name="CheckAddress">
      <!-- An address from LogicalAddresses or ClaimedAddresses. -->
      <arg name="address" type="y" direction="in"/>
      <!-- Whether another device acknowledged the poll. -->
      <arg name="conflict" type="b" direction="out"/>
    </method>

    <!-- Claims a free logical address, so that the caller can act as a separate CEC device. The
         claim lasts until the caller calls ReleaseAddress or disconnects. The chip acknowledges
         messages to the address, but the caller must answer them itself; they arrive in
         MessageReceived. Messages between two addresses of the box are delivered inside the daemon
         and are not sent on the CEC line. Fails with `AddressInUse` if a device, a client or the
         daemon already has the address. -->
    <method name="ClaimAddress">
      <!-- The logical address to claim, from 0 to 14. -->
      <arg name="address" type="y" direction="in"/>
    </method>

    <!-- Releases an address that the caller has claimed with ClaimAddress. Fails with `NotFound` if
         the caller has not claimed it. -->
    <method name="ReleaseAddress">
      <!-- The logical address to release. -->
      <arg name="address" type="y" direction="in"/>
    </method>

    <!-- Joins the daemon's logical address, so that a CEC program can run beside others without an
         address of its own. Other devices see one device, for which the daemon answers every
         question. The caller receives JoinedMessageReceived and sends with TransmitJoined, until it
         calls LeaveAddress or disconnects. The daemon translates between its real addresses and
         those given here, also when the real ones change or are not known yet. A further call
         changes the given addresses. Fails with `LimitExceeded` if 128 clients have joined. -->
    <method name="JoinAddress">
      <!-- The logical address that the program believes it has, from 0 to 14, or 15 for the
           daemon's real one. It need not be free: a device that really has it appears to the
           program at the daemon's address. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="15"/>
      </arg>
      <!-- The physical address that the program believes it has, or 0xffff for the real one. The
           address in the program's next Report Physical Address replaces it. -->
      <arg name="physicalAddress" type="q" direction="in">
        <annotation name="org.tdad.Default" value="65535"/>
      </arg>
    </method>

    <!-- Stops sharing the daemon's logical address, which undoes
         JoinAddress. Fails with `NotFound` if the caller has not joined. -->
    <method name="LeaveAddress"/>

    <!-- Translates a joined program's message, and sends it from the daemon's address as Transmit
         does, with the same limit and errors. A message that would repeat or contradict what the
         daemon says for the box succeeds without being sent; examples are Report Physical Address,
         Set OSD Name and Feature Abort. A poll from and to the program's own address fails with
         `NotAcknowledged`, as for a free address. Fails with `NotFound` if the caller has not
         joined. The result is also given in JoinedMessageSent. -->
    <method name="TransmitJoined">
      <!-- The frame as the program wrote it: 1 to 16 bytes, header first, with any sender. -->
      <arg name="message" type="ay" direction="in"/>
      <!-- A number of the caller's choice, which JoinedMessageSent repeats. -->
      <arg name="id" type="u" direction="in"/>
    </method>

    <!-- Turns the TV on and makes it show the box. It wakes the TV as Wake does, with the same
         errors, and then broadcasts Active Source once. If the box has no address yet, it wakes the
         TV from address 15 and waits up to 20 s for an address. If it gets none, the call fails
         with `NoPhysicalAddress`; the box then still broadcasts Active Source if it gets an address
         within a minute of the call. If there is no TV, it broadcasts Active Source all the same,
         and succeeds if the box is plugged into a receiver or a switch. -->
    <method name="TakeInput"/>

    <!-- Sends Inactive Source, which tells the TV that the box has nothing more to show. Sends
         nothing if the box is not the active source. -->
    <method name="ReleaseInput"/>

    <!-- Makes the TV show the device at a physical address. It does not wake the TV. -->
    <method name="SwitchInput">
      <!-- The physical address to show, such as 0x2000 for the TV's second input. The property
           Devices lists the address of each device. -->
      <arg name="physicalAddress" type="q" direction="in"/>
      <!-- Whether the device at that address announced itself as the active source within 3 s. If
           it did not, the box broadcasts Active Source on its behalf. TVs do not answer that
           message, so the input may have changed even if this is false. -->
      <arg name="confirmed" type="b" direction="out"/>
    </method>

    <!-- Returns ActiveSource. If that is unknown or stale and the TV is on, the daemon first
         broadcasts Request Active Source and waits up to 1.5 s for an answer. -->
    <method name="QueryActiveSource">
      <!-- The physical address of the device that the TV shows, or 0xffff if the TV is off or no
           device answers. -->
      <arg name="physicalAddress" type="q" direction="out"/>
    </method>

    <!-- Turns a device on, and returns once it reports that it is on or refuses to report its power
         status. The request is sent up to three times. A device that refuses it and stays off gets
         the power-on key, and then the power toggle. Fails with `FeatureAborted` if none of those
         works after a refusal. Fails with `NoEffect` if the device still
         reports standby after 10 s, with `Timeout` if it has not reported that it is on after 20 s,
         and with `Cancelled` if the box sends the device Standby in the meantime. -->
    <method name="Wake">
      <!-- The device's logical address; 0 is the TV. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Puts a device in standby, and returns once it reports standby, stops acknowledging messages
         or refuses to report its power status. Fails with `FeatureAborted` if it refuses the
         Standby message and is still on 5 s later. After 10 s, fails with `NoEffect` if the device is still on, or with
         `Timeout` if it does not answer. -->
    <method name="Standby">
      <!-- The device's logical address; 0 is the TV. 15 puts all devices in standby, and checks
           only the power status of the TV or, if there is no TV, of the amplifier. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Asks a device for its power status. -->
    <method name="QueryPower">
      <!-- The device's logical address; 0 is the TV. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
      <!-- `on`, `standby`, `to-on` or `to-standby`, or `unknown` if the device reports a value that
           CEC does not define. -->
      <arg name="status" type="s" direction="out"/>
    </method>

    <!-- Asks the device that plays the sound for its volume and mute state. That device is the
         amplifier while it is in system audio mode, and otherwise the TV, unless only the
         amplifier is on. If either of the two is absent, the other one is asked. -->
    <method name="QueryAudio">
      <!-- `address` is the logical address of the device that was asked. `volume` (0 to 100) and
           `muted` are present only if the device reports them; most TVs do not. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Changes the volume by pressing a volume key of the device that plays the sound (see
         QueryAudio). Fails with `NoEffect` if the device reports the same volume as before although
         it is not at its limit. -->
    <method name="ChangeVolume">
      <!-- The number of steps, each as large as one key press: 1 to 100 for louder, or -1 to -100
           for quieter. -->
      <arg name="steps" type="i" direction="in"/>
      <!-- The audio status after the change, in the form that QueryAudio returns. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Sets the volume of the device that plays the sound. If the device does not support Set
         Audio Volume Level,
         the daemon presses its volume keys until it reports the level, or the nearest lower one that
         its steps allow. That takes about a second for every four steps, so allow the call a
         minute. Fails with `NotSupported` if the device neither supports that message
         nor reports its
         volume, and with `NoEffect` if the volume stops short of the level. -->
    <method name="SetVolume">
      <!-- The volume, from 0 to 100. -->
      <arg name="level" type="y" direction="in"/>
      <!-- The audio status after the change, in the form that QueryAudio returns. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Mutes or unmutes the device that plays the sound. A device that is
         already in the wanted state stays in it. Fails with `NoEffect` if the device keeps
         reporting the other state. -->
    <method name="SetMute">
      <!-- True to mute the sound, false to restore it. -->
      <arg name="muted" type="b" direction="in"/>
      <!-- The audio status after the change, in the form that QueryAudio returns. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Presses the mute key of the device that plays the sound. Fails with
         `NoEffect` if the device reports the same state as before. -->
    <method name="ToggleMute">
      <!-- The audio status after the change, in the form that QueryAudio returns. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Asks the amplifier whether it is in system audio mode, which updates SystemAudio. -->
    <method name="QuerySystemAudio">
      <!-- `on`, `off`, or `unknown` if the amplifier does not say. -->
      <arg name="mode" type="s" direction="out"/>
    </method>

    <!-- Turns system audio mode on or off, and returns once the amplifier reports that mode.
         Turning it on wakes the amplifier, and makes it play the sound of the device that the TV
         shows, or of the box if that device is
         unknown. The request is sent up to four times. Fails with `FeatureAborted`
         if the amplifier refuses twice, with `NoEffect` if it keeps reporting the other mode, and
         with `Timeout` if it reports none. If the box is the amplifier, it announces the mode
         itself. -->
    <method name="SetSystemAudio">
      <!-- True to let the amplifier play the sound, false to give the sound back to the TV. -->
      <arg name="on" type="b" direction="in"/>
    </method>

    <!-- Sends a remote control key to another device, and returns after the key has been released.
         Keys for the same device are sent one after another. Fails with `FeatureAborted` if the
         device refuses the key. -->
    <method name="SendKey">
      <!-- The device's logical address; 0 is the TV. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
      <!-- A CEC key name (`select`, `volume-up`), a Linux key name (`KEY_OK`), an everyday name
           (`ok`, `home`), a digit, or a CEC key code in hex (`0x41`). -->
      <arg name="key" type="s" direction="in"/>
      <!-- How long to hold the key, in milliseconds, up to 60000. 0 is a short press. -->
      <arg name="holdMsec" type="u" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Sends several keys as SendKey does, but without waiting for a refusal after each. A refusal
         ends the series, though the key after the refused one may have been sent by then. -->
    <method name="SendKeys">
      <!-- The device's logical address; 0 is the TV. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
      <!-- 1 to 64 keys, in any of the forms that SendKey accepts. -->
      <arg name="keys" type="as" direction="in"/>
      <!-- How long to hold each key, in milliseconds, up to 60000. 0 is a short press. -->
      <arg name="holdMsec" type="u" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Presses a remote control key of another device, and returns while the key is still held.
         The key is released when the caller calls ReleaseKey or disconnects, when another key is
         sent to that device, or after 60 s. -->
    <method name="PressKey">
      <!-- The device's logical address; 0 is the TV. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
      <!-- The key, in any of the forms that SendKey accepts. -->
      <arg name="key" type="s" direction="in"/>
    </method>

    <!-- Releases the key that the caller is holding on a device. Does nothing if it holds none. -->
    <method name="ReleaseKey">
      <!-- The logical address that was given to PressKey. -->
      <arg name="address" type="y" direction="in">
        <annotation name="org.tdad.Default" value="0"/>
      </arg>
    </method>

    <!-- Shows a short text on the TV's screen. Fails with `FeatureAborted` if the TV refuses
         to. -->
    <method name="ShowOsdString">
      <!-- Up to 13 characters of printable ASCII. An empty text removes the previous one. -->
      <arg name="text" type="s" direction="in"/>
      <!-- If true, the text stays until it is removed. If false, the TV removes it after its
           default time. -->
      <arg name="untilCleared" type="b" direction="in">
        <annotation name="org.tdad.Default" value="false"/>
      </arg>
    </method>

    <!-- Sets OsdName and sends the new name to the TV. The name is not kept when the daemon
         restarts. -->
    <method name="SetOsdName">
      <!-- 1 to 14 characters of printable ASCII. -->
      <arg name="name" type="s" direction="in"/>
    </method>

    <!-- Sets PowerStatus. With `standby` or `to-standby`, the box also stops being the active
         source. -->
    <method name="SetPowerStatus">
      <!-- `on`, `standby`, `to-on` or `to-standby`. -->
      <arg name="status" type="s" direction="in"/>
    </method>

    <!-- Sets DeckStatus, and reports it to the devices that have asked to be told of changes.
         Normally the daemon updates DeckStatus itself when it receives Play or Deck Control. It
         stops doing that for as long as the caller stays connected. -->
    <method name="SetDeckStatus">
      <!-- One of the values listed for DeckStatus. -->
      <arg name="status" type="s" direction="in"/>
    </method>

    <!-- Sets MenuActive. If the box is the active source, it reports the change to the TV. -->
    <method name="SetMenuActive">
      <!-- Whether the box is showing a menu. -->
      <arg name="active" type="b" direction="in"/>
    </method>

    <!-- Sets BoxVolume and BoxMuted to the true state of the box's mixer. In system audio mode, a
         change is reported to the TV. It does not emit AudioRequested. Fails with `NotConfigured`
         unless `DeviceTypes` includes `audio`. -->
    <method name="SetAudioStatus">
      <!-- The volume, from 0 to 100. -->
      <arg name="volume" type="y" direction="in"/>
      <!-- Whether the sound is muted. -->
      <arg name="muted" type="b" direction="in"/>
    </method>

    <!-- Makes the caller responsible for all messages with an opcode, until it calls ReleaseOpcode
         or disconnects. The daemon neither answers these messages nor acts on them. The caller
         receives them in MessageReceived, and must send any reply within 1 s. Fails with
         `AlreadyClaimed` if another client has claimed the opcode. -->
    <method name="ClaimOpcode">
      <!-- The CEC opcode, such as 0x89 for Vendor Command. -->
      <arg name="opcode" type="y" direction="in"/>
    </method>

    <!-- Releases an opcode that the caller has claimed with ClaimOpcode. Fails with `NotFound` if
         the caller has not claimed it. -->
    <method name="ReleaseOpcode">
      <arg name="opcode" type="y" direction="in"/>
    </method>

    <!-- Polls every logical address, asks the devices that answer for their details, and returns
         when Devices is up to date. This takes several seconds, during which other messages can
         still be sent. -->
    <method name="Scan"/>

    <!-- Emitted for each broadcast, and for each message to one of the box's addresses. The chip
         does not receive messages between other devices. While any address is claimed with
         ClaimAddress, the signal is also emitted for the box's own broadcasts. -->
    <signal name="MessageReceived">
      <!-- The whole frame, header first. -->
      <arg name="message" type="ay"/>
      <!-- When the daemon saw the message, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>

    <!-- Emitted after each attempt by the daemon or any client to send a message, whether or not it
         succeeded. -->
    <signal name="MessageSent">
      <!-- The whole frame, header first. -->
      <arg name="message" type="ay"/>
      <!-- `ok`, or the name of the error, such as `NotAcknowledged`. -->
      <arg name="result" type="s"/>
      <!-- When the daemon saw the result, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>

    <!-- Sent to one joined client only, for each message that is meant for it: keys, deck commands,
         Standby, other devices' broadcasts, and the replies to its own messages. -->
    <signal name="JoinedMessageReceived">
      <!-- The whole frame, header first, translated to the addresses given to JoinAddress. -->
      <arg name="message" type="ay"/>
      <!-- When the daemon saw the message, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>

    <!-- Sent to the caller of TransmitJoined only, once for each call, and before any directed
         reply to the message. A subscriber on the socket can thus make `oneway` calls and still
         learn their results. -->
    <signal name="JoinedMessageSent">
      <!-- The number that was given to TransmitJoined. -->
      <arg name="id" type="u"/>
      <!-- `ok`, or the name of the error, such as `NotAcknowledged`. -->
      <arg name="result" type="s"/>
      <!-- When the daemon saw the result, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>

    <!-- Emitted when another device asks the box to go to standby, or asks it to turn on while
         PowerStatus is not `on`. The daemon updates PowerStatus (to `standby` only with
         `FollowStandby=yes`). Any further action, such as stopping playback, is up to clients. -->
    <signal name="PowerRequested">
      <!-- The requested power status: `standby` or `on`. -->
      <arg name="status" type="s">
        <annotation name="org.tdad.Values" value="standby on"/>
      </arg>
      <!-- The logical address of the device that asked. -->
      <arg name="initiator" type="y"/>
    </signal>

    <!-- Emitted when the TV reports that it is on, after it was off or has sent the messages with
         which a TV starts. A TV that turns on without sending a message
         is noticed only with `TvPollSec`. -->
    <signal name="TvTurnedOn"/>

    <!-- Emitted when the TV announces that it is turning off, or reports standby after it was known
         to be on. -->
    <signal name="TvTurnedOff">
      <!-- Whether the TV was showing the box until then. -->
      <arg name="wasActiveSource" type="b"/>
    </signal>

    <!-- Emitted when the box is an amplifier, and a device or a client asks it for another volume or
         mute state. BoxVolume and BoxMuted already have the new values. A client should apply them
         to its mixer, and call SetAudioStatus if the result differs. -->
    <signal name="AudioRequested">
      <!-- The requested volume, from 0 to 100. -->
      <arg name="volume" type="y"/>
      <!-- Whether the sound is to be muted. -->
      <arg name="muted" type="b"/>
    </signal>

    <!-- Emitted when another device is found to use one of the box's addresses. -->
    <signal name="AddressConflict">
      <!-- Which kind of address is in conflict: `logical` or `physical`. -->
      <arg name="kind" type="s">
        <annotation name="org.tdad.Values" value="logical physical"/>
      </arg>
      <!-- The other device's logical address. -->
      <arg name="address" type="y"/>
    </signal>
  </interface>
</node>
