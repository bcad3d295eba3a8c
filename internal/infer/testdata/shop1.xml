<?xml version="1.0"?>
<!DOCTYPE shop [<!ENTITY co "Smith &amp; Sons">]>
<shop xmlns="urn:shop" xmlns:m="urn:meta" xmlns:t="urn:types" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="1.1" m:skip="t">
  <name>&co;</name>
  <m:name lang="en"> padded </m:name>
  <item id="1" sku="007" new="true" xsi:type="t:Book">
    <price>1.10</price>
    <weight>2.5</weight>
    <added>2026-06-06T09:30:00Z</added>
    <seen>2026-06-06T09:30:00</seen>
    <stock xsi:nil="true"/>
    <tag>a</tag>
    <tag/>
    <about>See <b>this <i>and <b>that</b></i></b>,<i> <b>now</b></i><br/>.</about>
  </item>
  <item id="2" sku="12" new="false">
    <price>3</price>
    <weight>4</weight>
    <added>2026-06-07T00:00:00+02:00</added>
    <seen>2026-06-07T00:00:00.000Z</seen>
    <stock>4</stock>
    <maker xsi:nil="true" why="unknown"/>
  </item>
  <log>
    <in>1</in><out>2</out><in>3</in>
    <total>2</total>
  </log>
  <group><group><group/></group></group>
  <div xmlns="http://www.w3.org/1999/xhtml"><type xmlns="">plain</type></div>
</shop>
