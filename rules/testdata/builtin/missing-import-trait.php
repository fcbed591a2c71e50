<?php
namespace App;

trait Borrows
{
    /** @Check\Blank */ // want: missing-import relies on an import
    public $borrowed;
}
