<root>
  <item value="Thu, 29 Feb 2024 23:59:58 +0530">Thu, 29 Feb 2024 23:59:58 +0530</item>
</root>