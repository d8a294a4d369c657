<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The CEC line. A `message` is a whole frame of 1 to 16 bytes, header first. `usec` is
       CLOCK_MONOTONIC when the event was seen. -->
  <interface name="org.tdad.Cec1">
    <!-- The logical addresses that the daemon holds and answers for, the main one first. -->
    <property name="LogicalAddresses" type="ay" access="read"/>

    <!-- The logical addresses that clients hold through ClaimAddress. -->
    <property name="ClaimedAddresses" type="ay" access="read"/>

    <!-- The box's place in the HDMI tree: 0x1000 is 1.0.0.0, and 0xffff is unknown. -->
    <property name="PhysicalAddress" type="q" access="read"/>

    <!-- Whether the TV shows the box, as far as CEC has told. -->
    <property name="IsActiveSource" type="b" access="read"/>

    <!-- The physical address that the TV shows, or 0xffff if it is off or that is unknown. -->
    <property name="ActiveSource" type="q" access="read"/>

    <!-- The box's name in the TV's menu. -->
    <property name="OsdName" type="s" access="read"/>

    <!-- The box's power as other devices are told: `on`, `standby`, `to-on` or `to-standby`. The
         daemon answers in all of them. It is not a TDA9951's Standby. -->
    <property name="PowerStatus" type="s" access="read"/>

    <!-- What the box tells of its playback: `play`, `record`, `play-reverse`, `still`, `slow`,
         `slow-reverse`, `fast-forward`, `fast-reverse`, `no-media`, `stop`, `skip-forward`,
         `skip-reverse`, `search-forward`, `search-reverse` or `other`. -->
    <property name="DeckStatus" type="s" access="read"/>

    <!-- Whether the box says that it shows a menu. Some TVs forward their remote only then. -->
    <property name="MenuActive" type="b" access="read"/>

    <!-- The opcodes that clients answer through ClaimOpcode. -->
    <property name="ClaimedOpcodes" type="ay" access="read"/>

    <!-- The vendor whose quirks are in force, such as `LG`; empty for none. -->
    <property name="Quirks" type="s" access="read"/>

    <!-- The devices on the line, by logical address. Each has `address`, and `own` to say whether
         the daemon answers for it. These are there once known: `type` (`tv`, `recording`, `tuner`,
         `playback`, `audio`, `switch` or `processor`), `physicalAddress`, `osdName` (with control
         characters and stray bytes as `\xNN`), `vendorId`, `cecVersion` (such as `1.4`) and
         `powerStatus`. -->
    <property name="Devices" type="aa{sv}" access="read">
      <annotation name="org.tdad.Fields"
        value="address:y own:b type:s physicalAddress:q osdName:s vendorId:u cecVersion:s powerStatus:s"/>
    </property>

    <!-- Sends a message, and returns once it has been acknowledged. The initiator must be an
         address that the box holds, or 15. Clients take turns, and each one's messages keep their
         order. A client may have 128 waiting; they are dropped if it disconnects. After `Timeout`
         the message may have been sent: the daemon never sends it again. -->
    <method name="Transmit">
      <arg name="message" type="ay" direction="in"/>
    </method>

    <!-- Sends a message and waits for the reply from its destination, or from anyone after a
         broadcast. A Feature Abort gives `FeatureAborted`. Other clients can send meanwhile. -->
    <method name="Request">
      <arg name="message" type="ay" direction="in"/>
      <arg name="replyOpcode" type="y" direction="in"/>
      <!-- Counted from the acknowledgement; at most 60000, and 0 means 1000. -->
      <arg name="timeoutMsec" type="u" direction="in"/>
      <arg name="reply" type="ay" direction="out"/>
    </method>

    <!-- Whether a device has a logical address from 0 to 14. -->
    <method name="Poll">
      <arg name="address" type="y" direction="in"/>
      <arg name="present" type="b" direction="out"/>
    </method>

    <!-- Makes the caller a CEC device of its own at a free logical address, until it releases the
         address or disconnects. The chip acknowledges the address; answering is left to the
         caller. Messages between addresses of this box do not go over the line. -->
    <method name="ClaimAddress">
      <arg name="address" type="y" direction="in"/>
    </method>

    <!-- Ends one of the caller's address claims. -->
    <method name="ReleaseAddress">
      <arg name="address" type="y" direction="in"/>
    </method>

    <!-- Wakes the TV as Wake does, and then announces the box as the active source, once. With no
         address yet, it wakes the TV from address 15 and waits for one; if none comes it fails with
         `NoPhysicalAddress`, and still takes the input should one come within a minute. -->
    <method name="TakeInput"/>

    <!-- Tells the TV that the box has nothing more to show, if it is the active source. -->
    <method name="ReleaseInput"/>

    <!-- Makes the TV show another place in the HDMI tree. It does not wake the TV. -->
    <method name="SwitchInput">
      <!-- 0x2000 for the TV's second input; Devices has that of each device. -->
      <arg name="physicalAddress" type="q" direction="in"/>
      <!-- Whether a device there has taken the input. If none does within 3 s, the box announces
           the place itself, which TVs do not answer. -->
      <arg name="confirmed" type="b" direction="out"/>
    </method>

    <!-- Wakes a device (0 is the TV) and returns once it reports that it is on. It tries three
         times, and gives `NoEffect` after 10 s of standby, `Timeout` after 20 s with no clear
         answer, and `Cancelled` if a later Standby overrules it. -->
    <method name="Wake">
      <arg name="address" type="y" direction="in"/>
    </method>

    <!-- Puts a device in standby and returns once it reports so, or has left the line. A refusal
         gives `FeatureAborted`, and a device that is still on after 10 s `NoEffect`. -->
    <method name="Standby">
      <!-- 0 for the TV. 15 is all devices, of which the TV is checked. -->
      <arg name="address" type="y" direction="in"/>
    </method>

    <!-- Asks a device for its power status. -->
    <method name="QueryPower">
      <arg name="address" type="y" direction="in"/>
      <!-- As in PowerStatus, or `unknown` for a value that CEC does not define. -->
      <arg name="status" type="s" direction="out"/>
    </method>

    <!-- Asks the amplifier, or the TV where there is none, for its audio status. -->
    <method name="QueryAudio">
      <!-- The device's `address` and, if it tells them, `volume` (0 to 100) and `muted`. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Taps a volume key of the amplifier, or of the TV where there is none. `NoEffect` means that
         the device reports the same volume as before, and is not at its limit. -->
    <method name="ChangeVolume">
      <!-- 1 to 100 for louder, -1 to -100 for quieter. -->
      <arg name="steps" type="i" direction="in"/>
      <!-- As QueryAudio gives it, after the change. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Mutes the amplifier or the TV, or restores its sound, whichever state it is in. -->
    <method name="SetMute">
      <arg name="muted" type="b" direction="in"/>
      <!-- As QueryAudio gives it, after the change. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Taps the mute key of the amplifier or the TV. -->
    <method name="ToggleMute">
      <!-- As QueryAudio gives it, after the change. -->
      <arg name="status" type="a{sv}" direction="out">
        <annotation name="org.tdad.Fields" value="address:y volume:y muted:b"/>
      </arg>
    </method>

    <!-- Presses a key of another device and returns after its release. A device's keys go one at a
         time. A refusal gives `FeatureAborted`. -->
    <method name="SendKey">
      <arg name="address" type="y" direction="in"/>
      <!-- CEC's name (`select`, `volume-up`), Linux's (`KEY_OK`), a digit, or a code (`0x41`). -->
      <arg name="key" type="s" direction="in"/>
      <!-- How long the key repeats, up to 60000; 0 for a tap. -->
      <arg name="holdMsec" type="u" direction="in"/>
    </method>

    <!-- Presses a key of another device and returns. The key repeats until ReleaseKey, the next key
         for that device or the caller's departure, and for 60 s at most. -->
    <method name="PressKey">
      <arg name="address" type="y" direction="in"/>
      <!-- CEC's name (`select`, `volume-up`), Linux's (`KEY_OK`), a digit, or a code (`0x41`). -->
      <arg name="key" type="s" direction="in"/>
    </method>

    <!-- Lets go of the key that the caller holds on a device, if any. -->
    <method name="ReleaseKey">
      <arg name="address" type="y" direction="in"/>
    </method>

    <!-- Shows text on the TV. One that cannot gives `FeatureAborted`. -->
    <method name="ShowOsdString">
      <!-- Up to 13 characters of printable ASCII. An empty text clears the last one. -->
      <arg name="text" type="s" direction="in"/>
      <!-- Whether it stays, rather than go after the TV's own time. -->
      <arg name="untilCleared" type="b" direction="in"/>
    </method>

    <!-- Renames the box until the daemon restarts, and tells the TV. -->
    <method name="SetOsdName">
      <!-- 1 to 14 characters of printable ASCII. -->
      <arg name="name" type="s" direction="in"/>
    </method>

    <!-- Sets PowerStatus. With `standby` or `to-standby` the box also gives up the TV's input. -->
    <method name="SetPowerStatus">
      <arg name="status" type="s" direction="in"/>
    </method>

    <!-- Sets DeckStatus, and tells the devices that follow it. While the caller stays connected,
         the status no longer follows the TV's Play and Deck Control by itself. -->
    <method name="SetDeckStatus">
      <arg name="status" type="s" direction="in"/>
    </method>

    <!-- Sets MenuActive, and tells the TV if it shows the box. -->
    <method name="SetMenuActive">
      <arg name="active" type="b" direction="in"/>
    </method>

    <!-- Leaves the messages with this opcode to the caller, until it releases the claim or
         disconnects. The daemon neither answers them nor acts on them; the caller takes them from
         MessageReceived and owes any answer within 1 s. A second client gets `AlreadyClaimed`. -->
    <method name="ClaimOpcode">
      <arg name="opcode" type="y" direction="in"/>
    </method>

    <!-- Ends one of the caller's opcode claims. -->
    <method name="ReleaseOpcode">
      <arg name="opcode" type="y" direction="in"/>
    </method>

    <!-- Asks every address who is there, and returns when Devices is up to date. That takes several
         seconds, during which other messages go on. -->
    <method name="Scan"/>

    <!-- A broadcast, or a message to an address of this box. The chip hears nothing else. While an
         address is claimed, the box's own broadcasts come here too. -->
    <signal name="MessageReceived">
      <arg name="message" type="ay"/>
      <arg name="usec" type="t"/>
    </signal>

    <!-- The daemon or any client has tried to send a message. -->
    <signal name="MessageSent">
      <arg name="message" type="ay"/>
      <!-- `ok`, or the name of the error, such as `NotAcknowledged`. -->
      <arg name="result" type="s"/>
      <arg name="usec" type="t"/>
    </signal>

    <!-- Another device asks the box to stand by, or to wake while it is not on. PowerStatus follows
         by itself; doing more is up to clients. -->
    <signal name="PowerRequested">
      <!-- `standby` or `on`. -->
      <arg name="status" type="s"/>
      <!-- The logical address that asked. -->
      <arg name="initiator" type="y"/>
    </signal>

    <!-- The TV has said that it turns off, or reports standby after it was on. -->
    <signal name="TvTurnedOff">
      <!-- Whether it was showing the box. -->
      <arg name="wasActiveSource" type="b"/>
    </signal>

    <!-- Another device uses an address of this box. -->
    <signal name="AddressConflict">
      <!-- `logical` or `physical`. -->
      <arg name="kind" type="s"/>
      <!-- That device's logical address. -->
      <arg name="address" type="y"/>
    </signal>
  </interface>
</node>
