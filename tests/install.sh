#!/usr/bin/env bash
# Install prawnstock outside the checkout, as a user would, and run an example to its report.
# The wheel is built from the working tree; the git URL installs the last commit.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
uv=$checkout/.venv/bin/uv
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The locked versions, but only of what the package itself declares.
grep -E '^[a-z]' "$checkout/envs/requirements.lock" | sed 's/ \\$//' > constraints.txt
"$uv" build --quiet --wheel --no-build-isolation --python "$checkout/.venv/bin/python" \
    --out-dir dist "$checkout"

install() {
    "$uv" venv --quiet --python "$checkout/.venv/bin/python" "env-$1"
    "$uv" pip install --quiet --compile-bytecode --python "env-$1" --constraint constraints.txt "$2"
}

run() (
    PATH=$scratch/env-$1/bin:$PATH
    prawnstock init "$2 from $1" --example "$2" > /dev/null
    cd "$2 from $1"
    snakemake --cores 8 all > run.log 2>&1 || { cat run.log; exit 1; }
    for format in html pdf docx; do test -s "results/$2/report/report.$format"; done
    prawnstock export --format xlsx --table advice > /dev/null
    prawnstock release first > /dev/null
    prawnstock verify
    echo "Installed from $1, $2 ran to its report."
)

examples=(jbg_redleg)
[ -z "${ALL:-}" ] || examples+=(jbg_published torres_tiger npf_tiger)
{
    install wheel dist/*.whl
    for example in "${examples[@]}"; do run wheel "$example"; done
} &
wheel=$!
{
    install git "git+file://$checkout"
    run git jbg_published
} &
git=$!
status=0
wait $wheel || status=1
wait $git || status=1
exit $status
