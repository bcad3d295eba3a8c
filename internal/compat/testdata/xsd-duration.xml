<root>
  <item value="PT90M">PT90M</item>
  <item value="-P1Y2M3DT4H5M6.5S">-P1Y2M3DT4H5M6.5S</item>
</root>