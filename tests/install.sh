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

try() {
    "$uv" venv --quiet --python "$checkout/.venv/bin/python" "env-$1"
    "$uv" pip install --quiet --compile-bytecode --python "env-$1" --constraint constraints.txt "$2"
    (
        PATH=$scratch/env-$1/bin:$PATH
        prawnstock init "study from $1" --example "$3" > /dev/null
        cd "study from $1"
        snakemake --cores 8 all > run.log 2>&1 || { cat run.log; exit 1; }
        for format in html pdf docx; do test -s "results/$3/report/report.$format"; done
        prawnstock release first > /dev/null
        prawnstock verify
    )
    echo "Installed from $1, $3 ran to its report."
}

try wheel "$(echo "$scratch"/dist/*.whl)" jbg_redleg &
wheel=$!
try git "git+file://$checkout" jbg_published &
git=$!
status=0
wait $wheel || status=1
wait $git || status=1
exit $status
