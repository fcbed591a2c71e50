<?php

declare(strict_types=1);

namespace Own;

use Doctrine\Common\Annotations\Annotation\Target;
use Symfony\Component\Validator\Constraint;
use Symfony\Component\Validator\Constraints\Length;

/**
 * @Annotation
 * @Target({"METHOD", "CLASS"})
 */
class Retry
{
    /** @var int */
    public $times = 3;

    /** @var array<string> */
    public $on = [];
}

/** @Annotation */
class Patient extends Retry
{
    public $times = 30;
    public ?float $delay = null;
}

/** @Annotation */
final class Side
{
    /**
     * @Required
     * @var string
     * @Enum({"LEFT", "RIGHT"})
     */
    public $value;

    public int $turns;
}

/** @Annotation */
class Prepared
{
    public $label;

    public function __construct()
    {
        $this->label = 'from the constructor';
    }
}

/**
 * @Annotation
 * @Target("ANNOTATION")
 */
class Step
{
    public $name;
}

/**
 * @Annotation
 * @NamedArgumentConstructor
 */
class Plan
{
    /** @param list<Step> $steps */
    public function __construct(public array $steps, public bool $strict = false)
    {
    }
}

/** @Annotation */
class Short extends Length
{
    public $reason;
}

/** @Annotation */
class Postcode extends Constraint
{
    public $country;

    public function __construct($options = null)
    {
        parent::__construct($options);
        $this->country = strtoupper($this->country);
    }

    public function getDefaultOption(): string
    {
        return 'country';
    }
}

/** @Retry(on="timeout") */
class Subject
{
    /**
     * @Short(max=3, reason="fits a label")
     * @Postcode("nl", groups={"post"})
     * @Side("LEFT")
     * @Side(value="RIGHT", turns=2)
     */
    public $code;

    /**
     * @Retry(5, on={"a", "b"})
     * @Patient(delay=0.5)
     * @Prepared
     * @Plan({@Step("wait"), @Step(name="ring")}, strict=true)
     */
    public function call(): Retry
    {
        return new Retry();
    }

    /** @Prepared("given") @Patient(7) */
    public function other(): void
    {
    }
}
