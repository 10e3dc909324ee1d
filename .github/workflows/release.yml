name: release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  releases:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 26
      - run: npm test -- --releases

  publish:
    needs: [test, releases]
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      # A registry that fails can then be tried again alone.
      fail-fast: false
      matrix:
        registry: [jsr, npm]
    permissions:
      contents: read
      # Both registries trust this job's identity, so no token is stored.
      id-token: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 26
          package-manager-cache: false
      - name: The tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm ci
      - if: matrix.registry == 'jsr'
        run: npx --no-install deno publish
      - if: matrix.registry == 'npm'
        name: npm publish
        # Provenance is refused unless the manifest names the repository that it comes from.
        run: |
          npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
          npm publish --provenance --access public
