<routes>
    <trip id="a" depart="0" departSpeed="max" from="A0B0" to="A0B0"/>
    <trip id="b" depart="2" departSpeed="max" from="A1B1" to="B1B2"/>
    <trip id="c" depart="9" departSpeed="max" from="C2B2" to="C2B2"/>
</routes>
