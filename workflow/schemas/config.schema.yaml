$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's configuration. config/README.md describes each key.
type: object
additionalProperties: false
properties:
  datasets:
    description: Data sets to analyse.
    type: array
    uniqueItems: true
    items: {$ref: "#/$defs/name"}
  catalogue:
    description: Your own data sets, by name.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/dataset"}
  methods:
    description: Methods to run. The report explains the first.
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
  k:
    description: Numbers of modules, for the methods that need one.
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: integer, minimum: 1}
  alpha:
    description: How strongly NF-CCE's consensus is drawn towards the single layers. A list is swept.
    type: [number, array]
    minimum: 0
    minItems: 1
    uniqueItems: true
    items: {type: number, minimum: 0}
  options:
    description: Further parameters, by method.
    type: object
    additionalProperties:
      type: object
      additionalProperties: {type: [number, boolean, string, "null"]}
  level:
    description: The level of multiscale's hierarchy that is the result.
    type: string
    enum: [finest, finer, module, coarser, coarsest]
  seed:
    description: The seed of every random choice.
    type: integer
    minimum: 0
    maximum: 4294967295
  seeds:
    description: The seeds to repeat every fit with. By default, only `seed`.
    type: array
    uniqueItems: true
    items: {type: integer, minimum: 0, maximum: 4294967295}
  leave_one_out:
    description: Whether to refit the first method without each layer in turn.
    type: boolean
  refits:
    description: Refits on resampled edges or samples, for each module's stability.
    type: integer
    minimum: 0
  layers_vs_fused:
    description: Settings of the figure that compares each layer alone with their fusion.
    type: object
    additionalProperties: false
    properties:
      k: {type: integer, minimum: 1}
      alpha: {type: number, minimum: 0}
  mirror:
    description: A folder or base URL to try before the public URLs.
    type: [string, "null"]
  downloads:
    description: The folder for downloaded files.
    type: string
    minLength: 1
  threads:
    description: The most threads that one job may use.
    type: integer
    minimum: 1
  max_memory_mb:
    description: The most memory that a dense method may ask for.
    type: integer
    minimum: 1
  study:
    description: The paper's study on simulated and labelled networks. Left out, it is not run.
    type: object
    additionalProperties: false
    required: [datasets, methods, draws, repeats, budget]
    properties:
      datasets: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
      methods: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
      draws: {type: integer, minimum: 1}
      repeats: {type: integer, minimum: 1}
      budget: {type: integer, minimum: 1}
      grids:
        type: object
        additionalProperties:
          type: object
          additionalProperties:
            type: array
            minItems: 1
            items: {type: [number, boolean, string]}
  pathvars:
    description: Snakemake's own key.
    type: object

$defs:
  name:
    type: string
    pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$"
    description: a name of letters, digits, ".", "_" and "-"
  dataset:
    type: object
    additionalProperties: false
    properties:
      title: {type: string}
      layers:
        type: array
        minItems: 1
        items: {$ref: "#/$defs/layer"}
      expression:
        type: array
        minItems: 1
        items: {$ref: "#/$defs/expression"}
      samples: {$ref: "#/$defs/tables"}
      split_by: {type: string}
      adjust: {type: array, items: {type: string}}
      block: {type: string}
      traits: {type: array, items: {type: string}}
      control: {type: object, additionalProperties: {type: string}}
      drop_samples: {type: array, items: {type: string}}
      modules: {$ref: "#/$defs/annotations"}
      lists: {$ref: "#/$defs/lists"}
      annotations: {$ref: "#/$defs/annotations"}
      ontology: {$ref: "#/$defs/table"}
      references:
        type: object
        propertyNames: {$ref: "#/$defs/name"}
        additionalProperties: {$ref: "#/$defs/annotations"}
      mapping:
        type: array
        items: {$ref: "#/$defs/table"}
      taxon: {type: integer, minimum: 1}
      dataset: {type: string}
      organism: {type: [string, integer]}
      string_version: {type: [string, number]}
      string:
        type: [object, string, boolean]
        additionalProperties: false
        properties:
          network: {type: string, enum: [functional, physical]}
          min_score: {type: number, minimum: 0, maximum: 1000}
          layers: {type: array, items: {type: string}}
          weight: &weight
            type: [number, object]
            minimum: 0
            additionalProperties: {type: number, minimum: 0}
  table: &one_table
    type: [object, string]
    additionalProperties: false
    required: [path]
    properties: &table
      path: {type: string, minLength: 1}
      url:
        type: array
        items: {type: string, pattern: "^(https?|ftp|file)://", description: a URL}
      sha256: {type: string, pattern: "^[0-9a-fA-F]{64}$", description: 64 hexadecimal digits}
      git_blob: {type: string, pattern: "^[0-9a-fA-F]{40}$", description: 40 hexadecimal digits}
      sheet: {type: string}
      header: {type: boolean}
      delimiter: {type: string}
      encoding: {type: string}
  tables:
    <<: *one_table
    type: [object, string, array]
    items: {$ref: "#/$defs/table"}
  expression:
    type: [object, string]
    additionalProperties: false
    required: [path]
    properties:
      <<: *table
      name: {type: string}
      weight: {type: number, minimum: 0}
      decimal: {type: string}
      genes_in: {type: string}
      id_column: {type: [integer, string]}
      sample_columns: {type: array, items: {type: [string, integer]}}
      scale: {type: string}
      unsigned: {type: boolean}
  layer:
    type: [object, string]
    additionalProperties: false
    required: [path]
    properties:
      <<: *table
      format: {type: string}
      taxon: {type: integer, minimum: 1}
      name: {type: string}
      weight: *weight
      columns: {type: array, items: {type: [integer, string]}}
      layer_column: {type: [integer, string]}
      layers: {type: array, items: {type: string}}
      decimal: {type: string}
      negative: {type: string}
      min_score: {type: number}
  annotations:
    type: [object, string]
    additionalProperties: false
    required: [path]
    properties: &sets
      <<: *table
      format: {type: string}
      taxon: {type: integer, minimum: 1}
      gene_column: {type: [integer, string]}
      term_column: {type: [integer, string]}
      name_column: {type: [integer, string]}
      evidence: {type: array, items: {type: string}}
      exclude_evidence: {type: array, items: {type: string}}
      namespaces: {type: array, items: {type: string}}
      string_clusters: {type: boolean}
  lists:
    type: [object, string]
    additionalProperties: false
    required: [path]
    properties:
      <<: *sets
      fdr: {type: number}
      min_change: {type: number}
      max_genes: {type: integer}
      score_column: {type: [integer, string]}
      all_rows: {type: boolean}
