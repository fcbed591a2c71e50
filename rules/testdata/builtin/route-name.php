<?php
namespace App;

use Symfony\Component\Routing\Annotation\Route;

#[Route(name: 'order_')]
class Orders
{
    #[Route('/', name: 'list')]
    public function all() {}

    #[Route('/debug', name: 'list', env: 'dev')]
    public function debug() {}
}

class MoreOrders
{
    /** @Route("/more", name="order_list") */ // want: route-name already used at route-name.php:9
    public function clashes() {}

    /** @Route("/list", name="list") */
    public function hasNoPrefix() {}
}
