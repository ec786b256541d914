<?xml version="1.0" encoding="UTF-8"?>
<!-- A cooling loop in the Open-PSA format. Try: modellint explain cooling/tree/NoCooling examples/cooling.xml -->
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <label>The loop delivers no coolant on demand</label>
      <or>
        <basic-event name="TankLeak"/>
        <gate name="NoStartSignal"/>
        <and>
          <gate name="TrainA"/>
          <gate name="TrainB"/>
        </and>
      </or>
    </define-gate>
    <define-gate name="NoStartSignal">
      <label>Two of the three sensors miss the rise in temperature</label>
      <atleast min="2">
        <basic-event name="Sensor1"/>
        <basic-event name="Sensor2"/>
        <basic-event name="Sensor3"/>
      </atleast>
    </define-gate>
    <define-gate name="TrainA">
      <or>
        <basic-event name="PumpA"/>
        <basic-event name="Grid"/>
      </or>
    </define-gate>
    <define-gate name="TrainB">
      <or>
        <basic-event name="PumpB"/>
        <house-event name="TrainBInMaintenance"/>
        <and>
          <basic-event name="Grid"/>
          <basic-event name="Diesel"/>
        </and>
      </or>
    </define-gate>
  </define-fault-tree>

  <define-CCF-group name="Pumps" model="beta-factor">
    <members>
      <basic-event name="PumpA"/>
      <basic-event name="PumpB"/>
    </members>
    <distribution>
      <periodic-test>
        <parameter name="PumpRate"/>
        <parameter name="TestInterval"/>
        <float value="0"/>
        <system-mission-time/>
      </periodic-test>
    </distribution>
    <factor level="2"><float value="0.05"/></factor>
  </define-CCF-group>

  <model-data>
    <define-house-event name="TrainBInMaintenance"><constant value="false"/></define-house-event>
    <define-parameter name="PumpRate" unit="hours-1"><float value="2e-5"/></define-parameter>
    <define-parameter name="TestInterval" unit="hours"><float value="730"/></define-parameter>
    <define-parameter name="SensorFailed">
      <exponential><float value="8e-7"/><system-mission-time/></exponential>
    </define-parameter>
    <define-basic-event name="Sensor1"><parameter name="SensorFailed"/></define-basic-event>
    <define-basic-event name="Sensor2"><parameter name="SensorFailed"/></define-basic-event>
    <define-basic-event name="Sensor3"><parameter name="SensorFailed"/></define-basic-event>
    <define-basic-event name="TankLeak">
      <Weibull><float value="2e6"/><float value="2"/><float value="0"/><system-mission-time/></Weibull>
    </define-basic-event>
    <define-basic-event name="Grid">
      <GLM><float value="0"/><float value="1e-4"/><float value="0.25"/><system-mission-time/></GLM>
    </define-basic-event>
    <define-basic-event name="Diesel"><float value="0.02"/></define-basic-event>
  </model-data>
</opsa-mef>
