<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The Standby mode of a TDA9951. In Standby the chip drives its SBY pin high, and reports no
       CEC messages, keys or alarms to the host. On some boards the SBY pin cuts the host's power. A
       trigger is a CEC message, infrared button or panel key that makes the chip enter or leave
       Standby. -->
  <interface name="org.tdad.Standby1">
    <!-- Whether the chip is in Standby. -->
    <property name="Active" type="b" access="read"/>

    <!-- What the chip is running on: `mains` or `battery`. -->
    <property name="PowerSource" type="s" access="read">
      <annotation name="org.tdad.Values" value="mains battery"/>
    </property>

    <!-- Whether a trigger, an alarm or a timer is set up that could make the chip leave
         Standby. -->
    <property name="CanWake" type="b" access="read"/>

    <!-- The triggers that make the chip leave Standby, in the form that SetTriggers takes. -->
    <property name="WakeTriggers" type="as" access="read"/>

    <!-- The triggers that make the chip enter Standby, in the form that SetTriggers takes. -->
    <property name="StandbyTriggers" type="as" access="read"/>

    <!-- Where the two lists of triggers came from: `client` after SetTriggers, or `configuration`
         by default and after ResetTriggers. -->
    <property name="TriggerOrigin" type="s" access="read">
      <annotation name="org.tdad.Values" value="client configuration"/>
    </property>

    <!-- A message that says why the triggers from SetTriggers could not be stored or loaded, and
         what to do. It is empty if there is no problem. -->
    <property name="StorageProblem" type="s" access="read"/>

    <!-- Writes the wake triggers, the next wake alarm and the wake timers to the chip, and then
         puts it in Standby. With `StandbyCutsPower=yes` it asks logind to power the host off first.
         Fails with `NoWakeSource` if nothing is set up that could end Standby. -->
    <method name="Enter"/>

    <!-- Makes the chip leave Standby, which takes up to two seconds. Alarms and timers are not
         affected. Fails with `OnBattery` while the chip has no mains power. -->
    <method name="Leave"/>

    <!-- Replaces the configured triggers, and stores the new lists so that they survive a restart.
         A trigger has one of three forms: `cec:` with an opcode's name or number
         (`cec:set-stream-path`, `cec:0x44`); `infrared:` with a key of the keymap or
         PROTOCOL:ADDRESS:COMMAND (`infrared:KEY_POWER`, `infrared:rc5:0:12`); or `panel:` with a
         key's name or number (`panel:1`). Each list can hold 8 opcodes, 4 infrared codes and 8
         panel keys. With more, the call fails with `LimitExceeded` and changes nothing. -->
    <method name="SetTriggers">
      <!-- The triggers that make the chip leave Standby. -->
      <arg name="wake" type="as" direction="in"/>
      <!-- The triggers that make the chip enter Standby. They are ignored while CanWake is
           false. -->
      <arg name="standby" type="as" direction="in"/>
    </method>

    <!-- Discards the lists from SetTriggers, so that the configured triggers apply again. -->
    <method name="ResetTriggers"/>

    <!-- Emitted when the chip enters or leaves Standby. -->
    <signal name="Changed">
      <!-- True if the chip has entered Standby, false if it has left it. -->
      <arg name="active" type="b"/>
      <!-- Why it happened. `request`: a client called Enter or Leave. `alarm` or `timer`: one of
           those was due. `trigger`: the daemon recognised a trigger. `battery`: mains power was
           lost. `recovery`: the daemon ended a Standby that a reset or a power cut had caused.
           `unknown`: the chip changed state by itself, usually on a trigger; it does not report
           which. -->
      <arg name="cause" type="s">
        <annotation name="org.tdad.Values"
          value="request alarm timer trigger battery recovery unknown"/>
      </arg>
    </signal>
  </interface>
</node>
