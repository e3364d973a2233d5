-- DropIndex
DROP INDEX "Solution_circuitId_totalNegativeHoldSlack_id_idx";

-- AlterTable
ALTER TABLE "RunEvent" ADD COLUMN     "scenes" JSONB NOT NULL DEFAULT '[]';

-- CreateTable
CREATE TABLE "Scene" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "checks" TEXT[],
    "libraryId" TEXT NOT NULL,
    "metrics" JSONB NOT NULL,

    CONSTRAINT "Scene_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "SolutionScene" (
    "solutionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "before" JSONB NOT NULL,
    "metrics" JSONB NOT NULL,

    CONSTRAINT "SolutionScene_pkey" PRIMARY KEY ("solutionId","position")
);

-- CreateIndex
CREATE INDEX "Scene_libraryId_idx" ON "Scene"("libraryId");

-- CreateIndex
CREATE UNIQUE INDEX "Scene_revisionId_name_key" ON "Scene"("revisionId", "name");

-- CreateIndex
CREATE INDEX "Solution_circuitId_totalNegativeHoldSlack_id_idx" ON "Solution"("circuitId", "totalNegativeHoldSlack" DESC NULLS LAST, "id" DESC);

-- AddForeignKey
ALTER TABLE "Scene" ADD CONSTRAINT "Scene_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Scene" ADD CONSTRAINT "Scene_libraryId_fkey" FOREIGN KEY ("libraryId") REFERENCES "BufferLibrary"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SolutionScene" ADD CONSTRAINT "SolutionScene_solutionId_fkey" FOREIGN KEY ("solutionId") REFERENCES "Solution"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- What was stored so far has one scene.
INSERT INTO "Scene" ("revisionId", "position", "name", "checks", "libraryId", "metrics")
SELECT "id", 0, 'default', '{setup,hold}', "libraryId", "metrics" - 'scenes' FROM "Revision";

INSERT INTO "SolutionScene" ("solutionId", "position", "name", "before", "metrics")
SELECT "id", 0, 'default', "before" - 'scenes', jsonb_build_object(
    'worstSlack', "worstSlack", 'totalNegativeSlack', "totalNegativeSlack",
    'worstHoldSlack', "worstHoldSlack", 'totalNegativeHoldSlack', "totalNegativeHoldSlack",
    'bufferCount', "bufferCount", 'bufferArea', "bufferArea", 'logicArea', "logicArea", 'cellArea', "cellArea",
    'wireLength', "wireLength", 'power', "power", 'completionRate', "completionRate",
    'slewViolations', "slewViolations", 'capacitanceViolations', "capacitanceViolations", 'fanoutViolations', "fanoutViolations")
FROM "Solution";
