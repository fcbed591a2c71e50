<?php
namespace App;

/** @Annotation */
class Side
{
    /** @Enum({"LEFT", "RIGHT"}) */
    public $value;
}

/** @Side("RIGTH") */ // want: enum-value did you mean
class Unlisted {}

/** @Side("LEFT") */
class Listed {}
