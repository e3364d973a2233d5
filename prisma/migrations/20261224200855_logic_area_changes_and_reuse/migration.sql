-- AlterTable
ALTER TABLE "Solution" ADD COLUMN     "changes" JSONB,
ADD COLUMN     "logicArea" DOUBLE PRECISION,
ADD COLUMN     "reuse" JSONB,
ADD COLUMN     "unfixed" BYTEA;

-- CreateIndex
CREATE INDEX "Solution_circuitId_logicArea_id_idx" ON "Solution"("circuitId", "logicArea", "id");
