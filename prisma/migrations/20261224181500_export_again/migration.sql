-- Version 0.1.0 wrote change lists that break a design in OpenROAD. A solution's files are written again on request.
DELETE FROM "SolutionFile";
