<?php
namespace App;

#[\Attribute]
class Mark {}

<<Mark>> // want: prerelease-syntax
class Draft
{
    @@Mark // want: prerelease-syntax
    public function shift() { return @@strlen('a') << 2 >> 1; }
}
