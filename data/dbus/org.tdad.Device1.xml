<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The identity and health of the chip or kernel CEC adapter. Every device has this
       interface. -->
  <interface name="org.tdad.Device1">
    <!-- `TDA9950` or `TDA9951` for a chip, or `kernel` for a CEC adapter that Linux drives. It is
         empty until the chip has answered. -->
    <property name="Model" type="s" access="read"/>

    <!-- The chip's version register, as MAJOR.MINOR. It is empty until the chip has answered, and
         always for a kernel adapter. -->
    <property name="FirmwareVersion" type="s" access="read"/>

    <!-- `starting`, `ready` or `unreachable`. Calls that need the chip wait while the device is
         `starting`. While it is `unreachable`, the daemon keeps probing for the chip, and sets it
         up again when it answers. -->
    <property name="State" type="s" access="read">
      <annotation name="org.tdad.Values" value="starting ready unreachable"/>
    </property>

    <!-- A message that says why the device is unreachable, and what to do. It is empty if the
         device is reachable. -->
    <property name="Problem" type="s" access="read"/>

    <!-- The path of the chip's I2C bus, such as `/dev/i2c-1`, or of the kernel adapter, such as
         `/dev/cec0`. -->
    <property name="Bus" type="s" access="read"/>

    <!-- The chip's I2C address, or 0 for a kernel adapter. -->
    <property name="Address" type="y" access="read"/>

    <!-- The GPIO line that the chip's INT pin is wired to. It is empty if none is configured, in
         which case the daemon polls the chip. -->
    <property name="InterruptLine" type="s" access="read"/>

    <!-- A message that says why the daemon polls the chip although an InterruptLine is configured,
         and what to do. It is empty if there is no problem. -->
    <property name="InterruptProblem" type="s" access="read"/>

    <!-- Returns the device's statistics: counts of traffic, faults and lost events since the device
         was set up. -->
    <method name="GetCounters">
      <!-- A map from each counter's name to its value. -->
      <arg name="counters" type="a{st}" direction="out"/>
    </method>

    <!-- Resets the chip, through its `ResetLine` if it has one, and otherwise over I2C. Messages
         that are waiting in the chip are lost. The call returns at once; `State` is then `starting`
         until the daemon has set the chip up again. Fails with `Unreachable` if the chip cannot be
         reached in either way, and with `NotSupported` for a kernel adapter.

         A reset puts a TDA9951 into Standby, which on some boxes cuts the power at once. It also
         erases the chip's wake triggers, its alarms and probably its time, which the daemon can
         restore only if it is still running. -->
    <method name="Reset">
      <!-- Whether the caller accepts that cost. If this is false and the chip is or might be a
           TDA9951, the call fails with `ConsentRequired`, whose message states the cost. -->
      <arg name="confirmed" type="b" direction="in"/>
    </method>

    <!-- Emitted when the chip reports a fault, or the daemon detects one. The daemon recovers by
         itself, so clients need not react. -->
    <signal name="ChipError">
      <!-- The kind of fault. The chip's error register reports `watchdog-reset`,
           `message-too-long`, `overrun` and `unknown-error`. The daemon detects `settings-lost`,
           `malformed-frame`, `stray-confirmation`, `confirmation-timeout`, `stuck-busy`,
           `transfer-failed` and `interrupt-dead`. -->
      <arg name="kind" type="s">
        <annotation name="org.tdad.Values"
          value="watchdog-reset message-too-long overrun unknown-error settings-lost malformed-frame
            stray-confirmation confirmation-timeout stuck-busy transfer-failed interrupt-dead"/>
      </arg>
    </signal>
  </interface>
</node>
