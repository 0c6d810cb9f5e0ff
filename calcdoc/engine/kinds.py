"""Annotations for the parameters of a step. Each carries a unit of the dimension that the step expects."""

from typing import Annotated, Any

Expr = Any
Ratio = Annotated[Any, ""]
Angle = Annotated[Any, "°"]
Length = Annotated[Any, "m"]
Area = Annotated[Any, "m2"]
Volume = Annotated[Any, "m3"]
Force = Annotated[Any, "kN"]
Moment = Annotated[Any, "kN.m"]
LineLoad = Annotated[Any, "kN/m"]
Pressure = Annotated[Any, "kPa"]
UnitWeight = Annotated[Any, "kN/m3"]
Time = Annotated[Any, "s"]
Rate = Annotated[Any, "1/s"]
Diffusivity = Annotated[Any, "m2/s"]
SecondMoment = Annotated[Any, "m4"]
Stiffness = Annotated[Any, "kN.m2"]
Mass = Annotated[Any, "kg"]
