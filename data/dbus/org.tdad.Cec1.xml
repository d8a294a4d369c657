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
  </interface>
</node>
