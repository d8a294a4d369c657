<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The chip or kernel adapter itself. Every device has this interface. -->
  <interface name="org.tdad.Device1">
    <!-- `TDA9950` or `TDA9951`, and empty until the chip has answered; `kernel` for one of
         Linux's CEC adapters. -->
    <property name="Model" type="s" access="read"/>

    <!-- The chip's version register as MAJOR.MINOR; empty until the chip has answered, and on a
         kernel adapter. -->
    <property name="FirmwareVersion" type="s" access="read"/>

    <!-- `starting`, `ready` or `unreachable`. Calls wait while the device is starting. An
         unreachable chip is looked for again until it returns. -->
    <property name="State" type="s" access="read"/>

    <!-- Why the device is unreachable, and what to do about it; else empty. -->
    <property name="Problem" type="s" access="read"/>

    <!-- The I2C bus, such as `/dev/i2c-1`; or the kernel adapter, such as `/dev/cec0`. -->
    <property name="Bus" type="s" access="read"/>

    <!-- The chip's address on that bus; 0 for a kernel adapter. -->
    <property name="Address" type="y" access="read"/>

    <!-- The GPIO line that INT is wired to; empty where the chip is polled. -->
    <property name="InterruptLine" type="s" access="read"/>

    <!-- Why the chip is polled although it has an InterruptLine, and what to do; else empty. -->
    <property name="InterruptProblem" type="s" access="read"/>

    <!-- Counts of traffic, faults and losses since the device was set up. -->
    <method name="GetCounters">
      <arg name="counters" type="a{st}" direction="out"/>
    </method>

    <!-- The chip has reported a fault, or has misbehaved. The daemon recovers by itself. -->
    <signal name="ChipError">
      <!-- From the chip's error register: `watchdog-reset`, `message-too-long`, `overrun` or
           `unknown-error`. Found by the daemon: `settings-lost`, `malformed-frame`,
           `stray-confirmation`, `confirmation-timeout`, `stuck-busy`, `transfer-failed` or
           `interrupt-dead`. -->
      <arg name="kind" type="s"/>
    </signal>
  </interface>
</node>
