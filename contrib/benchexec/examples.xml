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
    <include>../../examples/lift.mu</include>
    <include>../../examples/mutex.ctl</include>
    <include>../../examples/request.mu</include>
    <propertyfile>sat.prp</propertyfile>
  </tasks>
  <tasks name="valid">
    <include>../../examples/fairness.ltl</include>
    <include>../../examples/induction.mu</include>
    <propertyfile>valid.prp</propertyfile>
  </tasks>

  <columns>
    <column title="positions">positions</column>
  </columns>
</benchmark>
