<?xml version="1.0" encoding="UTF-8"?>
<!-- Both engines on the examples. From the top of the repository:
     PYTHONPATH=. benchexec contrib/benchexec/examples.xml -->
<benchmark tool="contrib.benchexec.mudecide" timelimit="10 s" memlimit="4 GB" cpuCores="1">
  <option name="--stats"/>

  <rundefinition name="search"/>
  <rundefinition name="rules">
    <option name="--engine">rules</option>
  </rundefinition>

  <tasks name="sat">
    <include>../../examples/*.mu</include>
    <include>../../examples/*.ctl</include>
    <include>../../examples/*.ltl</include>
    <propertyfile>sat.prp</propertyfile>
  </tasks>
  <tasks name="valid">
    <include>../../examples/*.mu</include>
    <propertyfile>valid.prp</propertyfile>
  </tasks>

  <columns>
    <column title="positions">positions</column>
  </columns>
</benchmark>
