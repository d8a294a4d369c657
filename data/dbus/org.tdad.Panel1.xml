<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The front panel keys of a TDA9951, numbered 1 to 10. Those that the configuration names also
       appear on Input1, where they repeat while held. -->
  <interface name="org.tdad.Panel1">
    <!-- The Linux key name of each key, key 1 first; empty for a key without one. -->
    <property name="KeyNames" type="as" access="read"/>

    <!-- Asks the chip which keys are closed now. -->
    <method name="GetPressedKeys">
      <!-- Their numbers, in rising order. -->
      <arg name="keys" type="ay" direction="out"/>
    </method>

    <!-- A key has gone down or come up. Every press is followed by a release, even if the chip
         enters Standby, loses the event or stops answering. -->
    <signal name="KeyChanged">
      <arg name="key" type="y"/>
      <arg name="pressed" type="b"/>
      <!-- CLOCK_MONOTONIC when it was seen, in microseconds. -->
      <arg name="usec" type="t"/>
    </signal>
  </interface>
</node>
