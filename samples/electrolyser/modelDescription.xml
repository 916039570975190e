<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="Electrolyser" instantiationToken="electrolyser-1">
  <CoSimulation modelIdentifier="electrolyser" canHandleVariableCommunicationStepSize="true" />
  <UnitDefinitions>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3" />
    </Unit>
    <Unit name="K">
      <BaseUnit K="1" />
    </Unit>
  </UnitDefinitions>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent" />
    <Float64
      name="rating"
      valueReference="1"
      causality="parameter"
      variability="fixed"
      unit="W"
      start="1e6"
      min="1"
    />
    <Float64 name="ambient" valueReference="2" causality="input" unit="K" start="283.15" />
    <Float64
      name="power"
      valueReference="3"
      causality="input"
      unit="W"
      start="0"
      description="The power drawn"
    />
    <Float64
      name="most_power"
      valueReference="4"
      causality="output"
      unit="W"
      description="The most that it can draw now"
    />
    <Float64
      name="hydrogen"
      valueReference="5"
      causality="output"
      unit="W"
      description="By its heating value"
    />
    <Float64 name="temperature" valueReference="6" causality="output" unit="K" />
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="4" />
    <Output valueReference="5" />
    <Output valueReference="6" />
    <InitialUnknown valueReference="4" />
    <InitialUnknown valueReference="5" />
    <InitialUnknown valueReference="6" />
  </ModelStructure>
</fmiModelDescription>
