<type xmlns:a="urn:a" xmlns:b="urn:b" func="1" a:func="2" xml:id="i" id="j" Func="3">
  <type><string>s</string><String>t</String></type>
  <a:link href="h"/><link>l</link><b:link a:href="g"/>
  <Text lang="en">t</Text><text>u <x>v</x></text>
  <名前 属性="値">語</名前><_>1</_><__ _="1"/><a.b>1</a.b><a-b>2</a-b>
  <item>1</item><item>2</item><items>3</items>
  <typeDocument init="1"/><time xml="1">2026-06-06</time>
  <shadow xmlns:a="urn:other" a:func="4" ref="a:name"><a:link>a:name</a:link></shadow>
  <plain xmlns="urn:a"><link>1</link><link xmlns="">2</link><link>3</link></plain>
</type>
