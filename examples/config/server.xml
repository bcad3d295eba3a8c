<server host-name="example.org">
  <data-dir>${base}/data</data-dir>
  <read-timeout>PT1M30S</read-timeout>
  <log-level>debug</log-level>
  <headers>
    <header name="Server">tides/${version}</header>
    <header name="Cache-Control">no-store</header>
  </headers>
</server>
