<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
  <!-- The display or LEDs of a TDA9951. Without a `DisplayLayout` in the configuration, its methods
       fail with `NotConfigured`. A method that changes the display returns once the chip has that
       change or a newer one. If the chip cannot take it now, the call fails and the change is shown
       as soon as the chip can. -->
  <interface name="org.tdad.Display1">
    <!-- The text last given to ShowText; empty at rest, or once raw segments have replaced it. -->
    <property name="Text" type="s" access="read"/>

    <!-- Every indicator and LED of the layout, and whether it is lit. -->
    <property name="Indicators" type="a{sb}" access="read"/>

    <!-- How many characters fit without scrolling. -->
    <property name="Characters" type="u" access="read"/>

    <!-- The number of grids; 0 without a layout. -->
    <property name="Grids" type="y" access="read"/>

    <!-- The segments in each grid, which takes a whole number of bytes. -->
    <property name="SegmentsPerGrid" type="y" access="read"/>

    <!-- Why the display is not as configured, and what to do about it; else empty. -->
    <property name="Problem" type="s" access="read"/>

    <!-- Shows text from the left, and scrolls it if it is too long. Indicators stay as they
         are. -->
    <method name="ShowText">
      <!-- Up to 1024 characters. Accents are dropped. Empty text brings the display to rest, where
           it is blank or shows the time. -->
      <arg name="text" type="s" direction="in"/>
    </method>

    <!-- Sets raw segment bytes. If any of them holds part of a character, the text or the clock
         stops until the next ShowText or Clear. -->
    <method name="SetSegments">
      <!-- Counted in bytes from the start of the first grid. -->
      <arg name="offset" type="y" direction="in"/>
      <!-- Bit 0 of a grid's first byte is its segment 1. -->
      <arg name="data" type="ay" direction="in"/>
    </method>

    <!-- Lights an indicator or LED, or puts it out. -->
    <method name="SetIndicator">
      <!-- As the layout names it. -->
      <arg name="name" type="s" direction="in"/>
      <arg name="lit" type="b" direction="in"/>
    </method>

    <!-- Puts out every segment and indicator, and brings the display to rest. -->
    <method name="Clear"/>

    <!-- The bytes that the display is meant to show now. -->
    <method name="GetSegments">
      <arg name="data" type="ay" direction="out"/>
    </method>

    <!-- The layout in force, for a program that draws the display or sets raw segments. -->
    <method name="GetLayout">
      <!-- The text of its file. -->
      <arg name="layout" type="s" direction="out"/>
    </method>
  </interface>
</node>
