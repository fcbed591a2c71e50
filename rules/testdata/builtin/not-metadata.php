<?php
namespace App;

/** @Annotation */
class OnlyAnnotation {}

#[\Attribute]
class OnlyAttribute {}

class NotInherited extends OnlyAttribute {}

/** @OnlyAttribute */ // want: not-metadata @Annotation
#[OnlyAnnotation] // want: not-metadata #[Attribute]
#[NotInherited] // want: not-metadata
class Unmarked {}

/** @OnlyAnnotation */
#[OnlyAttribute]
class Marked {}
