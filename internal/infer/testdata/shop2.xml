<s:order xmlns:s="urn:shop" xmlns="urn:default" xmlns:m="urn:other" m:by="me" ref="m:c" type="Local">
  <s:on>2026-06-06</s:on>
  <s:rule path="m:a/m:b"/>
  <s:test>m:a = 1</s:test>
  <s:code xml:space="preserve"> </s:code>
</s:order>
