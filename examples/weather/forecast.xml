<?xml version="1.0"?>
<dwml version="1.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <data type="forecast">
    <location>
      <location-key>point1</location-key>
      <point latitude="44.48" longitude="-73.21"/>
    </location>
    <time-layout time-coordinate="local">
      <layout-key>days</layout-key>
      <start-valid-time period-name="Today">2026-01-10T07:00:00-05:00</start-valid-time>
      <start-valid-time period-name="Sunday">2026-01-11T07:00:00-05:00</start-valid-time>
      <start-valid-time period-name="Monday">2026-01-12T07:00:00-05:00</start-valid-time>
    </time-layout>
    <time-layout time-coordinate="local">
      <layout-key>nights</layout-key>
      <start-valid-time>2026-01-10T19:00:00-05:00</start-valid-time>
    </time-layout>
    <parameters applicable-location="point1">
      <temperature type="maximum" units="Fahrenheit" time-layout="days">
        <value>28</value>
        <value xsi:nil="true"/>
        <value>34</value>
      </temperature>
      <temperature type="minimum" units="Fahrenheit" time-layout="nights">
        <value>-4</value>
      </temperature>
      <conditions-icon type="forecast-NWS" time-layout="days">
        <icon-link>https://example.org/icons/snow.png</icon-link>
        <icon-link>https://example.org/icons/cloud.png</icon-link>
        <icon-link xsi:nil="true"/>
      </conditions-icon>
    </parameters>
  </data>
</dwml>
