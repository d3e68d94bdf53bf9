site_name: quatalg
site_description: Quaternion multilinear algebra in Python
# Plain .html links, so that the built site opens from disk.
use_directory_urls: false
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer]
extra_css: [site.css]
hooks: [docs/_site.py]
exclude_docs: _site.py
validation:
  omitted_files: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: {warn_missing_types: false}
            heading_level: 3
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false
markdown_extensions:
  - md_in_html
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}
nav:
  - Home: index.md
  - Course:
      - course/README.md
      - course/1-order.md
      - course/2-adjoints.md
      - course/3-ranks.md
      - course/4-tensors.md
      - course/5-cpd.md
      - course/6-uniqueness.md
      - course/7-inverses.md
      - course/camera-rig.md
      - course/colour-images.md
  - Manual:
      - conventions.md
      - identities.md
      - claims.md
      - solvers.md
      - uniqueness.md
      - files.md
      - command-line.md
      - performance.md
      - architecture.md
      - api.md
