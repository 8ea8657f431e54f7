name: Publish the page

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v5
        with:
          node-version: "22"
      - name: Build the page
        run: python -m tools.page -o scbproj.html
      - name: Drive it in the runner's Chrome
        env:
          SCBPROJ_PAGE: scbproj.html
          SCBPROJ_CHROMIUM: /usr/bin/google-chrome
        run: |
          python -m pip install ".[test]" playwright
          python -m pytest tests/page
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: scbproj.html

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: page
      - name: Attach it to the tag's release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          TAG: ${{ github.ref_name }}
        run: |
          sha256sum scbproj.html > scbproj.html.sha256
          gh release view "$TAG" > /dev/null || gh release create "$TAG" --verify-tag --generate-notes
          gh release upload "$TAG" scbproj.html scbproj.html.sha256 --clobber
