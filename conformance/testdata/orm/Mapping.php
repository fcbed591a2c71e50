<?php

declare(strict_types=1);

namespace Orm;

use Doctrine\ORM\Mapping as ORM;
use Doctrine\ORM\Mapping\JoinColumn;

/** @ORM\Embeddable */
class Size
{
    /** @ORM\Column(type="decimal", precision="8", scale=2, options={"default": 0}) */
    public $width;
}

class Audit
{
    /** @ORM\PostPersist @ORM\PostUpdate */
    public function record(): void
    {
    }
}

/** @ORM\MappedSuperclass */
abstract class Stored
{
    /**
     * @ORM\Id
     * @ORM\Column("key", "integer")
     * @ORM\GeneratedValue("SEQUENCE")
     * @ORM\SequenceGenerator(sequenceName="keys", allocationSize=10)
     */
    protected $id;

    /** @ORM\Column(length=10) */
    protected $label;

    /** @ORM\ManyToMany(targetEntity="Crate") */
    protected $crates;
}

/**
 * @ORM\Entity(readOnly=true)
 * @ORM\InheritanceType("SINGLE_TABLE")
 * @ORM\DiscriminatorColumn(name="kind", type="string")
 * @ORM\DiscriminatorMap({"crate" = "Crate"})
 * @ORM\ChangeTrackingPolicy("DEFERRED_EXPLICIT")
 * @ORM\EntityListeners({"Audit"})
 * @ORM\HasLifecycleCallbacks
 * @ORM\Cache("READ_WRITE")
 * @ORM\AttributeOverrides({
 *     @ORM\AttributeOverride(name="label", column=@ORM\Column(name="title", length=99))
 * })
 * @ORM\AssociationOverrides({
 *     @ORM\AssociationOverride(name="crates", joinTable=@ORM\JoinTable(
 *         name="stacks",
 *         joinColumns={@JoinColumn(name="below", referencedColumnName="key")},
 *         inverseJoinColumns={@JoinColumn(name="above", referencedColumnName="key")}
 *     ))
 * })
 */
class Crate extends Stored
{
    /** @ORM\Embedded(class="Size", columnPrefix=false) */
    public $size;

    /**
     * @ORM\OneToMany(targetEntity="Crate", mappedBy="parent", cascade={"persist"}, indexBy="label")
     * @ORM\OrderBy({"label" = "DESC"})
     */
    public $children;

    /**
     * @ORM\ManyToOne(targetEntity="Crate", inversedBy="children")
     * @ORM\JoinColumns({@JoinColumn(name="a", referencedColumnName="key"), @JoinColumn(name="b", referencedColumnName="label")})
     */
    public $parent;

    /**
     * @ORM\OneToOne(targetEntity="Crate")
     * @JoinColumn(name="read")
     * @JoinColumn(name="never_read")
     * @ORM\JoinColumns({@JoinColumn(name="hidden")})
     * @ORM\JoinTable(joinColumns={@JoinColumn(name="dead")})
     */
    public $lid;

    /**
     * @ORM\ManyToMany(targetEntity="Crate")
     * @ORM\JoinTable(inverseJoinColumns={@JoinColumn(name="only_inverse")})
     */
    public $neighbours;

    /** @ORM\PrePersist */
    public function seal(): void
    {
    }
}
