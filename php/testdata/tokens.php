<?php

declare(strict_types=1);

// Prints, for each base64 source, where PHP's tokenizer finds comments, attributes, inline text and
// brackets outside strings: the tokens that decide what is a declaration and what is its docblock.

/** @return list<string> */
function landmarks(string $source): array
{
    $found = [];
    $strings = [];
    foreach (@PhpToken::tokenize($source) as $token) {
        $inside = [] !== $strings;
        $top = end($strings);
        if ($token->is([T_START_HEREDOC, T_CURLY_OPEN, T_DOLLAR_OPEN_CURLY_BRACES]) || $inside && '{' === $top && $token->is(ord('{'))) {
            $strings[] = $token->is(T_START_HEREDOC) ? '<' : '{';
        } elseif ($token->is([ord('"'), ord('`')])) {
            $top === $token->id ? array_pop($strings) : $strings[] = $token->id;
        } elseif ($token->is(T_END_HEREDOC) || '{' === $top && $token->is(ord('}'))) {
            array_pop($strings);
        } elseif (!$inside && $token->is([T_COMMENT, T_DOC_COMMENT, T_ATTRIBUTE, T_VARIABLE, ord('{'), ord('}'), ord('['), ord(']'), ord(';')])) {
            $found[] = $token->pos.'+'.strlen($token->text).($token->is(T_DOC_COMMENT) ? 'doc' : '');
        }
    }

    return $found;
}

echo json_encode(array_map(static fn (string $encoded): array => landmarks(base64_decode($encoded)), json_decode(file_get_contents('php://stdin'))));
