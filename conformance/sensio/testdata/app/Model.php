<?php

declare(strict_types=1);

namespace Shop;

use Doctrine\ORM\EntityRepository;
use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Security\Core\Authentication\Token\TokenInterface;
use Symfony\Component\Security\Core\Authorization\Voter\Voter;

#[ORM\Entity]
class Crate
{
    public function __construct(
        #[ORM\Id, ORM\Column] public int $id,
        #[ORM\Column] public string $code,
    ) {
    }

    public function __toString(): string
    {
        return "crate $this->id";
    }
}

#[ORM\Entity(repositoryClass: PartRepository::class)]
class Part
{
    public function __construct(
        #[ORM\Id, ORM\Column] public int $id,
        #[ORM\Column] public string $slug,
        #[ORM\Column] public bool $visible,
        #[ORM\Column] public string $owner,
        #[ORM\ManyToOne] public Crate $crate,
    ) {
    }

    public function changed(): \DateTimeImmutable
    {
        return new \DateTimeImmutable("2020-01-0$this->id");
    }

    public function __toString(): string
    {
        return "part $this->id";
    }
}

#[ORM\Entity]
class Secret
{
    public function __construct(#[ORM\Id, ORM\Column] public int $id)
    {
    }

    public function __toString(): string
    {
        return "secret $this->id";
    }
}

class PartRepository extends EntityRepository
{
    public function findVisible(string $id): ?Part
    {
        return $this->findOneBy(['id' => $id, 'visible' => true]);
    }
}

enum Size: string
{
    case Small = '1';
    case Large = '2';
}

class Filter
{
    public function __construct(public int $page)
    {
    }
}

class PartVoter extends Voter
{
    protected function supports(string $attribute, mixed $subject): bool
    {
        return \in_array($attribute, ['VIEW', 'EDIT', 'PAIR'], true);
    }

    // EDIT throws for a visitor who is not logged in, as many voters do that rely on an earlier check.
    protected function voteOnAttribute(string $attribute, mixed $subject, TokenInterface $token): bool
    {
        return match ($attribute) {
            'VIEW' => $subject instanceof Part ? $subject->visible : '1' === $subject,
            'EDIT' => $token->getUser()->getUserIdentifier() === ($subject->owner ?? 'ann'),
            'PAIR' => ['crate', 'part'] === array_keys($subject) && $subject['part']->crate === $subject['crate'],
        };
    }
}

/** Describes the values that an action or a template got. */
function describe(mixed ...$values): string
{
    return json_encode(array_map(static fn (mixed $value): mixed => match (true) {
        $value instanceof \DateTimeInterface => $value->format('c'),
        $value instanceof \Symfony\Component\HttpFoundation\Request => 'the request',
        $value instanceof \Stringable => (string) $value,
        \is_object($value) => $value::class,
        default => $value,
    }, $values));
}

function page(mixed ...$values): \Symfony\Component\HttpFoundation\Response
{
    return new \Symfony\Component\HttpFoundation\Response(describe(...$values));
}
