<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- Reports the keys of the TV's remote, infrared remotes and the front panel in one signal, by
       their Linux key names. Every device has this interface. -->
  <interface name="org.tdad.Input1">
    <!-- Emitted when a key is pressed, repeats while it is held, or is released. Every press is
         followed by a release, even if the chip enters Standby or stops answering in between. -->
    <signal name="Key">
      <!-- Where the key came from: `cec` (usually the TV's remote), `infrared` or `panel`. -->
      <arg name="source" type="s">
        <annotation name="org.tdad.Values" value="cec infrared panel"/>
      </arg>
      <!-- A Linux key name, such as `KEY_UP`. -->
      <arg name="name" type="s"/>
      <!-- `pressed`, `repeated` or `released`. -->
      <arg name="state" type="s">
        <annotation name="org.tdad.Values" value="pressed repeated released"/>
      </arg>
      <!-- When the daemon saw the event, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>

    <!-- Emitted when the presses of one key, on one remote or on the panel, form a tap, a double
         press or a long press. Every press is part of
         exactly one gesture, and Key reports it as well, without delay. The configuration's
         `GestureHoldMsec` and `GestureDoubleMsec` set the times. -->
    <signal name="Gesture">
      <!-- Where the key came from: `cec`, `infrared` or `panel`. -->
      <arg name="source" type="s">
        <annotation name="org.tdad.Values" value="cec infrared panel"/>
      </arg>
      <!-- A Linux key name, such as `KEY_RED`. -->
      <arg name="name" type="s"/>
      <!-- `tap`: a short press, reported once it is too late for a second one. `double`: two short
           presses, reported at the second release. `hold`: a long press, reported once, while the
           key is still down. -->
      <arg name="kind" type="s">
        <annotation name="org.tdad.Values" value="tap double hold"/>
      </arg>
      <!-- When the daemon recognised the gesture, in microseconds of CLOCK_MONOTONIC. -->
      <arg name="usec" type="t"/>
    </signal>
  </interface>
</node>
