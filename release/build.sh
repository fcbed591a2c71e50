#!/usr/bin/env bash
# Builds the archives, the Composer package and their checksums.
#
#   release/build.sh VERSION [DIRECTORY]
#
# It needs Go, tar and zip. PLATFORMS="linux/amd64" builds fewer.
set -euo pipefail

if [[ ! ${1:-} =~ ^[0-9]+\.[0-9]+\.[0-9]+(-(alpha|beta|RC)[0-9]*)?$ ]]; then
	echo "usage: release/build.sh VERSION [DIRECTORY], with a version such as 1.2.0 or 1.2.0-RC1" >&2
	exit 2
fi
version=$1
checkout=$(cd "$(dirname "$0")/.." && pwd)
out=$(mkdir -p "${2:-$checkout/dist}" && cd "${2:-$checkout/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/out"

# The docs, with the files of the checkout that they link to.
copy_docs() {
	mkdir -p "$1/internal/profiles"
	cp -R "$checkout"/{README.md,CHANGELOG.md,docs} "$1"
	cp -R "$checkout/internal/profiles/builtin" "$1/internal/profiles"
	cp "$checkout/annolint.toml" "$1/annolint.toml"
}

package=$stage/composer
cp -R "$checkout/release/composer" "$package"
copy_docs "$package"
sed "s/\"0.0.0\"/\"$version\"/" "$checkout/release/composer/composer.json" >"$package/composer.json"

for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}; do
	export GOOS=${platform%/*} GOARCH=${platform#*/}
	name=annolint_${version}_${GOOS}_$GOARCH
	program=annolint$(go env GOEXE)
	# The tag leaves out the generator of man pages, whose start-up every run would pay for.
	CGO_ENABLED=0 go build -C "$checkout" -trimpath -tags urfave_cli_no_docs \
		-ldflags "-s -w -X github.com/annolint/annolint.version=$version" -o "$stage/$name/$program" ./cmd/annolint
	copy_docs "$stage/$name"
	if [[ $GOOS == windows ]]; then
		(cd "$stage" && zip -qrX "out/$name.zip" "$name")
	else
		tar -C "$stage" -czf "$stage/out/$name.tar.gz" "$name"
	fi
	mkdir -p "$package/libexec/$GOOS-$GOARCH"
	cp "$stage/$name/$program" "$package/libexec/$GOOS-$GOARCH"
done
(cd "$package" && zip -qrX "$stage/out/annolint_${version}_composer.zip" .)

cd "$stage/out"
if command -v sha256sum >/dev/null; then sums=$(sha256sum -- *); else sums=$(shasum -a 256 -- *); fi
echo "$sums" | tee "annolint_${version}_checksums.txt"
mv -- * "$out"
