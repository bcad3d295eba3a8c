<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE root>
<root>
	<b>text</b>
</root>