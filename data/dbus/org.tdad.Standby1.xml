<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The TDA9951's Standby, in which its SBY pin is high and it passes on no message, key or
       alarm. On some boards that pin cuts the host's power. -->
  <interface name="org.tdad.Standby1">
    <!-- Whether the chip is in Standby. -->
    <property name="Active" type="b" access="read"/>

    <!-- `mains` or `battery`. -->
    <property name="PowerSource" type="s" access="read"/>

    <!-- Whether a trigger, an alarm or a timer could end Standby. -->
    <property name="CanWake" type="b" access="read"/>

    <!-- The triggers that end Standby, named as for SetTriggers. -->
    <property name="WakeTriggers" type="as" access="read"/>

    <!-- The triggers that begin Standby. -->
    <property name="StandbyTriggers" type="as" access="read"/>

    <!-- `configuration`, or `client` from SetTriggers until ResetTriggers. -->
    <property name="TriggerOrigin" type="s" access="read"/>

    <!-- What is wrong with the stored triggers, and what to do about it; else empty. -->
    <property name="StorageProblem" type="s" access="read"/>

    <!-- Arms the wake triggers, the next wake alarm and the timers, and then enters Standby. Fails
         with NoWakeSource if nothing could end it. -->
    <method name="Enter"/>

    <!-- Leaves Standby, which takes up to two seconds. Alarms and timers keep their times. Fails
         with OnBattery while the chip has no mains power. -->
    <method name="Leave"/>

    <!-- Stores triggers that take the place of the configured ones. A trigger is `cec:` and an
         opcode's name or number, `infrared:` and a key of the keymap or PROTOCOL:ADDRESS:COMMAND,
         or `panel:` and a key's name or number. Each list holds 8 opcodes, 4 infrared codes and 8
         panel keys; more fail with LimitExceeded, and change nothing. -->
    <method name="SetTriggers">
      <arg name="wake" type="as" direction="in"/>
      <!-- These do nothing while nothing could wake the box. -->
      <arg name="standby" type="as" direction="in"/>
    </method>

    <!-- Returns to the configured triggers. -->
    <method name="ResetTriggers"/>

    <!-- The chip has entered or left Standby. -->
    <signal name="Changed">
      <arg name="active" type="b"/>
      <!-- `request` (Enter or Leave), `alarm`, `timer`, `trigger` (one that the daemon matched),
           `battery`, `recovery` (the daemon ended a Standby that a reset or a power cut began) or
           `unknown`: the chip does not say which trigger it has acted on. -->
      <arg name="cause" type="s"/>
    </signal>
  </interface>
</node>
