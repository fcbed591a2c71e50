<?php
class Unclosed { // want: php-syntax never closed
