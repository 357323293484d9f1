# Source this from the repository's root, with the name of a dependency group of pyproject.toml.
# It activates the virtual environment in target/venv, which it makes and fills if need be.

if ! target/venv/bin/python -m pip --version >/dev/null 2>&1; then
    "${PYTHON:-python3}" -m venv --clear target/venv
fi
export VIRTUAL_ENV="$PWD/target/venv" PATH="$PWD/target/venv/bin:$PATH"
python -m pip install --quiet --disable-pip-version-check 'pip>=25.1'
python -m pip install --quiet --disable-pip-version-check --group "$1"
