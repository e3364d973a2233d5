import { graphql } from '../generated/gql.js';

// `Figures`, `ByScene` and `Extent`, which hold all metrics and all changes, are in scripts/codegen.ts.
graphql(`
  fragment More on PageInfo {
    hasNextPage
    endCursor
  }
`);
graphql(`
  fragment Home on Circuit {
    id
    name
    team {
      id
      name
    }
  }
`);
graphql(`
  fragment Note on Warning {
    code
    castsDoubt
    file
    line
    message
  }
`);
graphql(`
  fragment Choice on Setting {
    name
    value
    isDefault
  }
`);
graphql(`
  fragment Brief on Solution {
    id
    algorithm
    labels
    approvedAt
    createdAt
    parameters {
      ...Choice
    }
    metrics {
      ...Figures
    }
    changes {
      ...Extent
    }
    revision {
      id
      number
    }
  }
`);
graphql(`
  fragment Job on Run {
    id
    algorithm
    status
    createdAt
    isReused
    author {
      login
    }
    parameters {
      ...Choice
    }
    revision {
      id
      number
    }
    sweep {
      id
    }
    solution {
      id
      metrics {
        ...Figures
      }
      changes {
        ...Extent
      }
    }
  }
`);
