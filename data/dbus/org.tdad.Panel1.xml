<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The front panel keys of a TDA9951, numbered 1 to 10. A key that has a name in the
       configuration is also reported in Input1.Key, where it repeats while held. -->
  <interface name="org.tdad.Panel1">
    <!-- The configured Linux key name of each key, starting with key 1. A key without a name has an
         empty string. -->
    <property name="KeyNames" type="as" access="read"/>

    <!-- Asks the chip which keys are being held down. -->
    <method name="GetPressedKeys">
      <!-- The numbers of those keys, in ascending order. -->
      <arg name="keys" type="ay" direction="out"/>
    </method>

    <!-- Emitted when a key is pressed or released. Every press is followed by a release, even if
         the chip enters Standby, loses the event or stops answering. -->
    <signal name="KeyChanged">
      <!-- The key's number, from 1 to 10. -->
      <arg name="key" type="y">
        <annotation name="org.tdad.Values" value="1 2 3 4 5 6 7 8 9 10"/>
      </arg>
      <!-- True for a press, false for a release. -->
      <arg name="pressed" type="b"/>
      <!-- When the daemon saw the event, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>
  </interface>
</node>
